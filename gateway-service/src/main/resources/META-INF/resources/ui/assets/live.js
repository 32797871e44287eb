// Keeps the parts of a page that are marked data-live up to date. The API's watch says when something changed; the
// page is then fetched again, so the server alone lays it out and decides what this reader may see.
import { morph } from './morph.js';

const CLOSEST_MS = 700;
const TICK_MS = { application: 3000, problem: 3000 };

let source;
let timer;
let due = Infinity;
let fetching = false;
let outdated = false;

export function keepLive() {
  showLocalTimes(document);
  // A browser allows few connections to one host, so a tab in the background holds none.
  document.addEventListener('visibilitychange', () => (document.hidden ? disconnect() : refresh()));
  window.addEventListener('pagehide', disconnect);
  connect();
  refreshWithin(tick());
}

export async function refresh() {
  outdated = fetching;
  if (fetching || document.hidden) return;
  fetching = true;
  const address = location.href;
  try {
    const response = await fetch(address, { signal: AbortSignal.timeout(20000) });
    const fresh = new DOMParser().parseFromString(await response.text(), 'text/html');
    if (address === location.href) show(fresh, response.status);
  } catch {
    say('Offline', 'bad');
  }
  fetching = false;
  refreshWithin(outdated ? 0 : tick());
}

function show(fresh, status) {
  const page = fresh.body.dataset.page;
  if (!page || (status === 503 && page !== document.body.dataset.page)) {
    say('Reconnecting', 'wait');
    return;
  }
  if (page !== document.body.dataset.page) {
    location.reload(); // The application has gone or come, or the token has expired.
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
  connect();
  document.dispatchEvent(new Event('refreshed'));
}

function connect() {
  if (!document.body.dataset.watch || document.hidden) return;
  if (source?.readyState === EventSource.OPEN) say('Live', 'good');
  if (source && source.readyState !== EventSource.CLOSED) return;
  source = new EventSource(document.body.dataset.watch);
  // Something may have changed before the stream began.
  source.onopen = () => {
    say('Live', 'good');
    refreshWithin(0);
  };
  // A refused stream is tried again at each tick, which keeps the page fresh for a reader who may not watch.
  source.onerror = ({ target }) => say(target.readyState === EventSource.CLOSED ? 'Polling' : 'Reconnecting', 'wait');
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

function say(text, tone) {
  const connection = document.getElementById('connection');
  if (connection.textContent !== text) connection.textContent = text;
  connection.className = tone;
}

function showLocalTimes(page) {
  const today = new Date().toDateString();
  const clock = { hour: '2-digit', minute: '2-digit', second: '2-digit', hourCycle: 'h23' };
  const short = new Intl.DateTimeFormat([], clock);
  const long = new Intl.DateTimeFormat([], { ...clock, month: 'short', day: 'numeric' });
  const full = new Intl.DateTimeFormat([], { dateStyle: 'medium', timeStyle: 'long', hourCycle: 'h23' });
  for (const time of page.querySelectorAll('time')) {
    const date = new Date(time.dateTime);
    time.title = full.format(date);
    if ('local' in time.dataset) time.textContent = (date.toDateString() === today ? short : long).format(date);
  }
}
