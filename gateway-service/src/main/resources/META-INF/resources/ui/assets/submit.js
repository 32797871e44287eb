// The submit form: a dry run after each pause in typing, and the submission itself.
import { call, writer } from './api.js';

const PAUSE_MS = 400;
const MOST_NUMBERED_LINES = 20000;

const element = (id) => document.getElementById(id);
const make = (tag, properties, ...children) => {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
};
const write = writer();
let timer;
let round = 0;

export function runSubmitForm() {
  const form = element('submission');
  const manifest = element('manifest');
  const load = (text) => {
    manifest.value = text;
    manifest.scrollTop = 0;
    edited();
  };
  form.addEventListener('input', edited);
  form.addEventListener('submit', submit);
  form.addEventListener('keydown', (event) => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
  manifest.addEventListener('scroll', () => (element('line-numbers').scrollTop = manifest.scrollTop));
  for (const example of form.querySelectorAll('[data-example]')) {
    example.addEventListener('click', () => load(example.dataset.text));
  }
  element('open-file').addEventListener('click', () => element('file').click());
  element('file').addEventListener('change', async ({ target }) => {
    load(decode(new Uint8Array(await target.files[0].arrayBuffer())));
    target.value = '';
  });
  edited();
}

// PowerShell saves files as UTF-16.
function decode(bytes) {
  const encoding = { '255,254': 'utf-16le', '254,255': 'utf-16be' }[bytes.subarray(0, 2).join()] ?? 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

function edited() {
  numberLines([]);
  clearTimeout(timer);
  round++;
  if (element('manifest').value.trim()) timer = setTimeout(check, PAUSE_MS);
  else element('verdict').replaceChildren();
}

async function check() {
  const asked = round;
  const answer = await call('POST', address({ dryRun: true }), { body: element('manifest').value });
  if (asked !== round) return;
  if (!answer.ok) refused(answer);
  else {
    const warnings = (answer.warnings ?? []).map((message) => ({ message }));
    tell(warnings.length ? 'wait' : 'good', `Ready to run in ${answer.namespace}.`, warnings);
  }
}

async function submit(event) {
  event.preventDefault();
  if (element('send').disabled) return;
  clearTimeout(timer);
  round++;
  element('send').disabled = true;
  const method = element('submission').elements.replace.checked ? 'PUT' : 'POST';
  const answer = await write(method, address({}), element('manifest').value);
  element('send').disabled = false;
  const page = `/ui/applications/${encodeURIComponent(answer.namespace)}/${encodeURIComponent(answer.name)}`;
  const link = make('a', { href: page }, `Open ${answer.name}`);
  if (!answer.ok) refused(answer);
  else if (answer.result === 'UNCHANGED') tell('wait', 'It exists already, with this very spec. To run it again, restart it.', [], link);
  else if (answer.result === 'PENDING') tell('wait', 'The request is stored, and runs once Stoker has decided it.', [], link);
  else location.assign(page);
  element('verdict').scrollIntoView({ block: 'nearest' });
}

function address(parameters) {
  const fields = element('submission').elements;
  const query = new URLSearchParams(parameters);
  if (fields.namespace.value.trim()) query.set('namespace', fields.namespace.value.trim());
  for (const line of fields.variables.value.split('\n').filter((text) => text.trim())) {
    const [name, ...value] = line.split('=');
    query.set(`var.${name.trim()}`, value.join('='));
  }
  return `/api/v1/applications?${query}`;
}

function refused(answer) {
  const faults = answer.errors ?? [];
  const count = faults.length === 1 ? 'One thing' : `${faults.length} things`;
  tell('bad', faults.length ? `${count} to put right:` : answer.detail, faults);
  numberLines(faults.map((fault) => fault.line));
}

function tell(tone, headline, faults, ...more) {
  const items = faults.map(({ field, message, line }) => {
    const jump = line ? [make('button', { type: 'button', onclick: () => selectLine(line) }, `Line ${line}`)] : [];
    return make('li', {}, ...jump, ...(field ? [make('code', {}, field), ': '] : []), message);
  });
  element('verdict').className = `notice ${tone}`;
  element('verdict').replaceChildren(make('strong', {}, headline), ...more, make('ul', {}, ...items));
}

function numberLines(faulty) {
  const numbers = element('line-numbers');
  const count = Math.min(element('manifest').value.split('\n').length, MOST_NUMBERED_LINES);
  for (let next = numbers.childElementCount + 1; next <= count; next++) numbers.append(make('div', {}, next));
  for (let extra = numbers.childElementCount - count; extra > 0; extra--) numbers.lastChild.remove();
  numbers.querySelectorAll('.bad').forEach((number) => number.classList.remove('bad'));
  faulty.forEach((line) => numbers.children[line - 1]?.classList.add('bad'));
  numbers.scrollTop = element('manifest').scrollTop;
}

function selectLine(line) {
  const manifest = element('manifest');
  const lines = manifest.value.split('\n');
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  manifest.focus();
  manifest.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  manifest.scrollTop = (line - 6) * parseFloat(getComputedStyle(manifest).lineHeight);
}
