// Calls the HTTP API. The browser sends the sign-in cookie along.

// Longer than the gateway waits for Kafka and then for a decision.
const TIMEOUT_MS = 60000;
const LONGEST_PAUSE_MS = 8000;

/** The ids of the requests that may or may not have been stored. */
const unclear = new Map();

/** Never throws: a call that got no answer has status 0, and like any refusal a `detail` to show. */
export async function call(method, path, { body, headers } = {}) {
  try {
    const response = await fetch(path, { method, body, headers, signal: AbortSignal.timeout(TIMEOUT_MS) });
    const answer = await response.json().catch(() => ({ detail: `The server answered ${response.status}.` }));
    if (response.status === 401) answer.detail = 'Your token has expired. Sign in again in another tab, then retry.';
    return { ...answer, status: response.status, ok: response.ok };
  } catch {
    return { status: 0, ok: false, detail: 'Stoker did not answer. Try again shortly.' };
  }
}

/**
 * Sends a write. One that repeats a write without a clear answer gets its id, and so counts once, unless the user has
 * `seen` the application change since: then it is a new wish. A pending answer has `outcome()`, which waits for the decision.
 */
export async function write(method, path, { body, seen, respondAsync } = {}) {
  const key = JSON.stringify([method, path, body, seen]);
  const id = unclear.get(key) ?? newId();
  const send = (more) => call(method, path, { body, headers: { 'Stoker-Request-Id': id, ...more } });
  const answer = await send(respondAsync && { Prefer: 'respond-async' });
  if (isUnclear(answer)) {
    unclear.set(key, id);
    return { ...answer, unclear: true, detail: `${answer.detail} If you try again from this page, it counts only once.` };
  }
  unclear.delete(key);
  return answer.status === 202 ? { ...answer, outcome: () => outcomeOf(send) } : answer;
}

/** Sends the request of a button's action to an application's address in the API. */
export function act(action, api, options) {
  return action === 'delete' ? write('DELETE', api, options) : write('POST', `${api}/${action}`, options);
}

// A request that is sent again under its id gets the first one's answer, from any replica.
async function outcomeOf(send) {
  for (let pause = 500; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    const answer = await send();
    if (answer.status === 401 || answer.status === 403) {
      return { ...answer, detail: 'The request is stored, but you may no longer ask what became of it. Reload the page.' };
    }
    if (answer.status !== 202 && !isUnclear(answer)) return answer;
    await new Promise((resume) => setTimeout(resume, pause));
  }
}

function isUnclear({ status }) {
  return status === 0 || status === 429 || status >= 500;
}

// crypto.randomUUID exists only on https and localhost.
function newId() {
  return [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, '0')).join('');
}
