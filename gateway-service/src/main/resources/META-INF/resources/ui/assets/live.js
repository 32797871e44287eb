// Keeps the parts of a page that are marked data-live up to date. The API's watch says when something changed; the
// page is then fetched again, so the server alone lays it out and decides what this reader may see.
import { noteFailure, noteShown, noteStream } from './freshness.js';
import { morph } from './morph.js';
import { showLocalTimes } from './times.js';

const CLOSEST_MS = 700;
const PATIENCE_MS = 4000;
const TIMEOUT_MS = 20000;
const TICK_MS = { application: 3000, schedule: 3000, queue: 3000, problem: 3000 };

let source;
let timer;
let due = Infinity;
let fetching;
let queued;

export function keepLive() {
  showLocalTimes(document);
  // A browser allows few connections to one host, so a tab in the background holds none.
  document.addEventListener('visibilitychange', () => (document.hidden ? disconnect() : refresh()));
  window.addEventListener('pagehide', disconnect);
  connect();
  refreshWithin(tick());
}

/** Resolves once a copy that was asked for after this call is shown, or has failed to come. */
export function refresh() {
  if (document.hidden) return Promise.resolve();
  if (!fetching) return (fetching = fetchAndShow());
  return (queued ??= fetching.then(() => {
    queued = undefined;
    return refresh();
  }));
}

async function fetchAndShow() {
  const address = location.href;
  const overdue = setTimeout(() => noteFailure('gateway'), PATIENCE_MS);
  try {
    const response = await fetch(address, { signal: AbortSignal.timeout(TIMEOUT_MS) });
    const fresh = new DOMParser().parseFromString(await response.text(), 'text/html');
    if (address === location.href) show(fresh, response.status);
  } catch {
    noteFailure('gateway');
  }
  clearTimeout(overdue);
  fetching = undefined;
  refreshWithin(tick());
}

function show(fresh, status) {
  const page = fresh.body.dataset.page;
  // A gateway that is starting or overloaded says nothing about what the page shows.
  if (!page || ((status >= 500 || status === 429) && page !== document.body.dataset.page)) {
    noteFailure(page ? 'busy' : 'gateway');
    return;
  }
  if (page !== document.body.dataset.page) {
    location.reload(); // The object has gone or come, or the token has expired.
    return;
  }
  showLocalTimes(fresh);
  document.title = fresh.title;
  for (const part of document.querySelectorAll('[data-live]')) {
    const copy = fresh.getElementById(part.id);
    if (copy) morph(part, copy);
  }
  if (fresh.body.dataset.watch !== document.body.dataset.watch) {
    document.body.dataset.watch = fresh.body.dataset.watch;
    disconnect();
  }
  noteShown(fresh);
  connect();
  document.dispatchEvent(new Event('refreshed'));
}

function connect() {
  if (!document.body.dataset.watch || document.hidden) return;
  if (source && source.readyState !== EventSource.CLOSED) return;
  source = new EventSource(document.body.dataset.watch);
  // Something may have changed before the stream began.
  source.onopen = () => {
    noteStream('Live');
    refreshWithin(0);
  };
  // A refused stream is tried again at each tick, which keeps the page fresh for a reader who may not watch.
  source.onerror = ({ target }) => {
    const refused = target.readyState === EventSource.CLOSED;
    noteStream(refused ? 'Polling' : 'Reconnecting');
    if (!refused) refreshWithin(0);
  };
  let last = 0;
  const changed = () => {
    const wait = Math.max(60, last + CLOSEST_MS - Date.now());
    if (refreshWithin(wait)) last = Date.now() + wait;
  };
  ['status', 'removed', 'reset'].forEach((name) => source.addEventListener(name, changed));
}

function disconnect() {
  source?.close();
}

// Ages and the timeline grow without any change, and an event may reach the gateway just after its status.
function tick() {
  return TICK_MS[document.body.dataset.page] ?? 5000;
}

function refreshWithin(millis) {
  if (Date.now() + millis >= due) return false;
  due = Date.now() + millis;
  clearTimeout(timer);
  timer = setTimeout(() => {
    due = Infinity;
    refresh();
  }, millis);
  return true;
}
