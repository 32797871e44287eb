// Says whether the page is up to date, and if it is not, since when and why.
import { element } from './dom.js';
import { showLocalTimes } from './times.js';

const sinceOf = (page) => page.getElementById('stale-since')?.dateTime;

let trueAt = new Date(sinceOf(document) || Date.now());
let shownAddress = location.href;
let stream = '';

/** A fresh copy is on the screen. It has its own banner if the gateway is cut off from Kafka. */
export function noteShown(fresh) {
  shownAddress = location.href;
  trueAt = new Date(sinceOf(fresh) || Date.now());
  show(sinceOf(fresh) && 'kafka');
}

/** The gateway does not answer, or has no page to give. */
export function noteFailure(cause) {
  show(cause);
}

/** `Live`, or another word for a page without its stream. */
export function noteStream(word) {
  stream = word;
  showConnection();
}

function show(cause) {
  const banner = element('stale');
  banner.hidden = !cause;
  // Rows for other filters than those in the form would be a wrong answer, and not just an old one.
  document.body.classList.toggle('unfiltered', shownAddress !== location.href);
  if (cause && element('stale-since').dateTime !== trueAt.toISOString()) {
    element('stale-since').dateTime = trueAt.toISOString();
    showLocalTimes(banner);
  }
  banner.querySelectorAll('[data-cause]').forEach((words) => (words.hidden = words.dataset.cause !== cause));
  showConnection();
}

function showConnection() {
  const stale = !element('stale').hidden;
  const word = stale ? 'Stale' : stream;
  if (element('connection').textContent !== word) element('connection').textContent = word;
  element('connection').className = stale ? 'bad' : word === 'Live' ? 'good' : 'wait';
}
