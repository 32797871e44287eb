// Calls the HTTP API. The browser sends the sign-in cookie along.

// Longer than the gateway waits for Kafka and then for a decision.
const TIMEOUT_MS = 60000;
const LONGEST_PAUSE_MS = 8000;

/** The ids of the requests that are stored, or may be, and have had no decision. */
const undecided = new Map();

/** Never throws: a call that got no answer has status 0, and like any refusal a `detail` to show. */
export async function call(method, path, { body, headers } = {}) {
  try {
    const response = await fetch(path, { method, body, headers, signal: AbortSignal.timeout(TIMEOUT_MS) });
    const answer = await response.json().catch(() => ({ detail: `The server answered ${response.status}.` }));
    if (response.status === 401) answer.detail = 'Your token has expired. Sign in again in another tab, then retry.';
    // A dry run's own `status` is what a new object would have.
    return { ...answer, preview: answer.dryRun && answer.status, status: response.status, ok: response.ok };
  } catch {
    return { status: 0, ok: false, detail: 'Stoker did not answer. Try again shortly.' };
  }
}

/**
 * Sends a write. One that repeats a write without a decision gets its id, and so counts once, unless the user has `seen`
 * the application change since: then it is a new wish. A pending answer has `outcome()`, which waits for the decision.
 * `kept` also has the ids of the undecided writes, over a reload.
 */
export async function write(method, path, { body, seen, respondAsync, kept } = {}) {
  const request = keyOf(method, path, { body, seen });
  const id = undecided.get(request) ?? kept?.get(request) ?? newId();
  undecided.set(request, id);
  kept?.set(request, id);
  const send = (more) => call(method, path, { body, headers: { 'Stoker-Request-Id': id, ...more } });
  const decided = (answer) => {
    undecided.delete(request);
    kept?.delete(request);
    return answer;
  };
  const answer = await send(respondAsync && { Prefer: 'respond-async' });
  if (isUnclear(answer)) {
    // The rest of the server's advice is for those who set the header themselves.
    const [cause] = answer.detail.split(/(?<=\.) /);
    return { ...answer, unclear: true, detail: `${cause} If you try again from this page, it counts only once.` };
  }
  return answer.status === 202 ? { ...answer, outcome: () => outcomeOf(send).then(decided) } : decided(answer);
}

export function keyOf(method, path, { body, seen }) {
  return JSON.stringify([method, path, body, seen]);
}

/**
 * Sends the request of a button's action, unless the object is no longer what the user saw: a request has only a
 * name, and a question may stand for hours. With the `filters` of a list, it must also still match those.
 */
export async function act(action, key, { kind = 'applications', parameters, seen, filters, respondAsync }) {
  const api = `/api/v1/${kind}/${key}`;
  const [namespace, name] = key.split('/');
  const query = new URLSearchParams(filters);
  query.set('namespace', namespace);
  query.set('name', name);
  const found = await call('GET', filters ? `/api/v1/${kind}?${query}` : api);
  if (!found.ok) return found;
  const { uid } = (filters ? found.items[0] : found) ?? {};
  if (!uid) return { ok: false, leftAlone: true, detail: 'It is gone, or no longer matches the filters.' };
  if (uid !== uidOf(seen)) return { ok: false, leftAlone: true, detail: `Another ${kind.slice(0, -1)} has taken its name.` };
  const options = { seen, respondAsync };
  return action === 'delete' ? write('DELETE', api, options) : write('POST', `${api}/${action}${parameters ? `?${parameters}` : ''}`, options);
}

/** How the user saw an object begins with its uid. An application's goes on with its attempt and state. */
export const uidOf = (seen) => seen?.split(' ')[0];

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
