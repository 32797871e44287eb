// Streams the log into the page, as text only, and starts over with each attempt.
import { element } from './dom.js';

const TAIL = 2000;
const MOST_LINES = 5000;
const LONGEST_LINE = 10000;
const RETRY_MS = 3000;
const COLOUR_CODES = /\u001b\[[0-9;]*m/g;
const TONES = [
  ['bad', /\b(ERROR|FATAL)\b|^(Exception|Caused by|Traceback)\b|^[\w.]+(Exception|Error)\b/],
  ['wait', /\bWARN(ING)?\b/],
  ['idle', /\b(INFO|DEBUG)\b|^\s+at /],
];

let shown;
let reading;
let complete = false;

export function followLog() {
  if (!element('log')) return;
  element('log-source').addEventListener('change', follow);
  element('log-attempt').addEventListener('change', follow);
  element('log-wrap').addEventListener('change', ({ target }) => element('log').classList.toggle('wrapped', target.checked));
  element('search').addEventListener('input', () => {
    [...element('log').children].forEach(applyFilter);
    summarise();
  });
  document.addEventListener('refreshed', follow);
  document.addEventListener('visibilitychange', () => document.hidden && !complete && forget());
  window.addEventListener('pagehide', forget);
  follow();
}

function forget() {
  reading?.abort();
  shown = undefined;
}

function follow() {
  const { api, uid, attempt: last } = element('application').dataset;
  const earlier = element('log-attempt').value;
  const attempt = earlier || last;
  // An executor's log goes with its pod, so only the last attempt has any.
  element('log-source').disabled = Boolean(earlier);
  const executor = earlier ? '' : element('log-source').value;
  const wanted = `${uid} ${attempt} ${executor}`;
  if (wanted === shown || document.hidden) return;
  forget();
  shown = wanted;
  reading = new AbortController();
  const whose = { uid, ...(executor && { executor }), ...(attempt > 0 && { attempt }) };
  element('log-download').href = `${api}/logs?${new URLSearchParams(whose)}`;
  clear();
  read(`${api}/logs?${new URLSearchParams({ ...whose, follow: true, tail: TAIL })}`, reading.signal);
}

function say(text) {
  element('log-state').textContent = text;
}

function clear() {
  complete = false;
  element('log').replaceChildren();
  say(element('application').dataset.attempt > 0 ? 'Waiting for the pod to write.' : 'No driver has started yet.');
  summarise();
}

async function read(address, signal) {
  try {
    const response = await fetch(address, { signal });
    if (response.status >= 500 || response.status === 429) throw new Error('try again');
    if (!response.ok) {
      say((await response.json()).detail);
      return;
    }
    // After a break, the lines on screen stay until others can take their place.
    clear();
    await copy(response.body, () => say('Following.'));
    complete = true;
    say(ending(response.headers.get('Stoker-Log-Source'), element('log').childElementCount));
  } catch {
    if (signal.aborted) return;
    say('The log broke off. Trying again.');
    setTimeout(() => signal.aborted || read(address, signal), RETRY_MS);
  }
}

function ending(source, lines) {
  if (lines === 0) return 'There is no log: the pod never ran, or is gone.';
  const end = source === 'kept' ? 'The pod is gone. These are the lines that Stoker kept.' : 'The log has ended.';
  return lines >= TAIL ? `${end} Its first lines are in the download.` : end;
}

async function copy(body, onText) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop().slice(0, LONGEST_LINE + 1);
    append(lines);
    onText();
  }
  if (rest) append([rest]);
}

function append(lines) {
  const log = element('log');
  const atEnd = log.scrollHeight - log.scrollTop - log.clientHeight < 40;
  for (const text of lines.slice(-MOST_LINES)) {
    const line = document.createElement('div');
    const plain = text.slice(0, LONGEST_LINE).replace(COLOUR_CODES, '');
    line.textContent = text.length > LONGEST_LINE ? `${plain}…` : plain;
    line.className = TONES.find(([, pattern]) => pattern.test(plain.slice(0, 200)))?.[0] ?? '';
    applyFilter(line);
    log.append(line);
  }
  for (let extra = log.childElementCount - MOST_LINES; extra > 0; extra--) log.firstChild.remove();
  summarise();
  if (atEnd) log.scrollTop = log.scrollHeight;
}

function summarise() {
  const lines = element('log').childElementCount;
  const none = lines > 0 && !element('log').querySelector('div:not([hidden])');
  element('log').hidden = none;
  element('log-no-match').hidden = !none;
  element('log-download').hidden = lines === 0;
}

function applyFilter(line) {
  line.hidden = !line.textContent.toLowerCase().includes(element('search').value.toLowerCase());
}
