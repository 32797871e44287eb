// Calls the HTTP API. The browser sends the sign-in cookie along.

/** Never throws: a call that got no answer has status 0, and like any refusal a `detail` to show. */
export async function call(method, path, { body, requestId } = {}) {
  try {
    const response = await fetch(path, { method, body, headers: requestId ? { 'Stoker-Request-Id': requestId } : {} });
    const answer = await response.json().catch(() => ({ detail: `The server answered ${response.status}.` }));
    if (response.status === 401) answer.detail = 'Your token has expired. Sign in again in another tab, then retry.';
    return { ...answer, status: response.status, ok: response.ok };
  } catch {
    return { status: 0, ok: false, detail: 'Stoker did not answer. Try again: the request counts only once.' };
  }
}

/** Gives a request the id of the last one for as long as that has no clear answer and is the same request. */
export function writer() {
  let open;
  return async (method, path, body) => {
    const request = JSON.stringify([method, path, body]);
    if (open?.request !== request) open = { request, requestId: newId() };
    const answer = await call(method, path, { body, requestId: open.requestId });
    if (answer.status !== 0 && answer.status !== 202 && answer.status < 500) open = undefined;
    return answer;
  };
}

// crypto.randomUUID exists only on https and localhost.
function newId() {
  return [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, '0')).join('');
}
