// The form that submits or reruns: a dry run after each pause in typing, and the request itself.
import { call, keyOf, write } from './api.js';
import { confirmed } from './confirm.js';
import { counted, element, make } from './dom.js';
import { dropDraft, lastRequest, restoreDraft, saveDraft } from './drafts.js';
import { numberLines, scrollNumbersAlong, textOf } from './editor.js';
import { routeOf } from './kinds.js';
import { inZone } from './times.js';
import { tell, tellRefusal } from './verdict.js';

const PAUSE_MS = 400;
const PATIENCE_MS = 1500;

const form = element('submission');
let timer;
let round = 0;
let sending = false;
let unsaved = false;

export function runSubmitForm() {
  restoreDraft(form);
  scrollNumbersAlong();
  form.addEventListener('input', edited);
  form.addEventListener('submit', submit);
  form.addEventListener('keydown', (event) => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
  for (const text of form.querySelectorAll('[data-text]')) text.addEventListener('click', () => load(text.dataset));
  element('open-file').addEventListener('click', () => element('file').click());
  element('file').addEventListener('change', async ({ target }) => {
    await load({ text: await textOf(target.files[0]) });
    target.value = '';
  });
  window.addEventListener('beforeunload', (event) => unsaved && event.preventDefault());
  window.addEventListener('pageshow', ({ persisted }) => persisted && setSending(false));
  checkSoon();
}

async function load({ text, basis }) {
  const { value, defaultValue } = element('manifest');
  const replaceable = ['', text, defaultValue, ...[...form.querySelectorAll('[data-text]')].map(({ dataset }) => dataset.text)];
  const typed = !replaceable.some((known) => known.trim() === value.trim());
  const question = { question: 'Replace your manifest?', consequence: 'The text in the editor is lost.', yes: 'Replace' };
  if (typed && !(await confirmed(question))) return;
  if (basis) form.elements.basis.value = basis;
  element('manifest').value = text;
  element('manifest').scrollTop = 0;
  edited();
}

function edited() {
  unsaved = !saveDraft(form);
  checkSoon();
}

function checkSoon() {
  numberLines([]);
  clearTimeout(timer);
  round++;
  if (sending) return;
  if (element('manifest').value.trim()) timer = setTimeout(check, PAUSE_MS);
  else element('verdict').replaceChildren();
}

async function check() {
  const asked = round;
  const body = element('manifest').value;
  if (lastRequest.get(keyOf(...route({}), { body }))) {
    return tell('wait', 'You have sent this, and Stoker may have it. Send it again to learn the outcome: it counts only once.');
  }
  const answer = await patiently('Not checked: the gateway has not answered yet.', call(...route({ dryRun: true }), { body }));
  if (asked !== round) return;
  if (!answer.ok) return tellRefusal(answer);
  const { namespace, name, exists, warningDetails = [] } = answer;
  if (exists && !reruns() && !form.elements.apply?.checked) {
    const cure = form.elements.apply ? 'Choose another name, or tick Apply to replace it.' : 'Choose another name.';
    return tell('bad', `The name ${name} is taken in ${namespace}. ${cure}`, answer, linkTo(answer));
  }
  const what = reruns() ? `rerun ${name}` : exists ? `replace ${name}` : kind() === 'applications' ? 'run' : `create ${name}`;
  const warnings = warningDetails.length;
  if (warnings) tell('wait', `It can ${what} in ${namespace}, but has ${counted(warnings, 'warning')}:`, answer, ...nextTimes(answer));
  else tell('good', `Ready to ${what} in ${namespace}.`, {}, ...nextTimes(answer));
}

/** Those of a schedule, on its own clock. */
function nextTimes({ preview }) {
  if (!preview?.upcoming?.length) return [];
  const times = preview.upcoming.map((time) => inZone(time, preview.timeZone));
  return [make('p', {}, `Its next times: ${times.join(' · ')}`)];
}

async function submit(event) {
  event.preventDefault();
  if (sending) return;
  setSending(true);
  checkSoon();
  if (reruns() && !(await mayReplaceSpec())) {
    setSending(false);
    return checkSoon();
  }
  // The text may be edited while the answer is awaited.
  const sentTo = kind();
  const request = write(...route({}), { body: element('manifest').value, kept: lastRequest });
  let answer = await patiently('Sent. Waiting for the answer.', request);
  // Asking for a pending request's outcome repeats it too.
  const repeated = answer.result === 'REPEATED';
  if (answer.outcome) {
    tell('wait', 'The request is stored. Stoker has yet to decide it, and may still refuse it.', answer);
    answer = await answer.outcome();
  }
  if (answer.ok && answer.result !== 'UNCHANGED' && !repeated) {
    // The button stays disabled, since the next page takes a moment and a second click would be a second request.
    dropDraft();
    unsaved = false;
    location.assign(linkTo(answer, sentTo).href);
    return;
  }
  setSending(false);
  if (repeated) tell('wait', 'Stoker has had this request, or its idempotency key, before, and ran nothing new.', answer, linkTo(answer));
  else if (answer.ok) tell('wait', `It exists already, with this very spec.${kind() === 'applications' ? ' To run it again, restart it.' : ''}`, answer, linkTo(answer));
  else tellRefusal(answer);
}

/** An earlier verdict must not stand in for an answer that is late. */
async function patiently(words, answer) {
  const asked = round;
  const late = setTimeout(() => asked === round && tell('wait', words), PATIENCE_MS);
  return answer.finally(() => clearTimeout(late));
}

/** A draft outlives the manifest that it was edited from, which is in the field `basis`. */
async function mayReplaceSpec() {
  const spec = await patiently('Waiting for the gateway.', call('GET', form.dataset.spec));
  if (!spec.ok || JSON.stringify(spec.manifest) === JSON.stringify(JSON.parse(form.elements.basis.value))) return true;
  const consequence = 'It has changed since you began to edit it, and running yours undoes that change. To start from the new one, reload and undo your edits.';
  return confirmed({ question: 'Replace the newer manifest?', consequence, yes: 'Replace' });
}

function setSending(now) {
  sending = now;
  element('send').disabled = now;
}

function reruns() {
  return Boolean(form.dataset.rerun) && !form.elements.copy.checked;
}

function kind() {
  return reruns() ? 'applications' : routeOf(element('manifest').value);
}

/** The method and the address. */
function route(parameters) {
  const fields = form.elements;
  const query = new URLSearchParams(parameters);
  for (const line of fields.variables.value.split('\n').filter((text) => text.trim())) {
    const [name, ...value] = line.split('=');
    query.set(`var.${name.trim()}`, value.join('='));
  }
  if (reruns()) return ['POST', `${form.dataset.rerun}&${query}`];
  if (fields.namespace.value.trim()) query.set('namespace', fields.namespace.value.trim());
  return [fields.apply?.checked ? 'PUT' : 'POST', `/api/v1/${kind()}?${query}`];
}

function linkTo({ namespace, name }, of = kind()) {
  return make('a', { href: `/ui/${of}/${encodeURIComponent(namespace)}/${encodeURIComponent(name)}` }, `Open ${name}`);
}
