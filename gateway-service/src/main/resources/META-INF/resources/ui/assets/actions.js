// The buttons on an application's page. Each stays disabled until its request is decided and the page shows the result.
import { act } from './api.js';
import { confirmed } from './confirm.js';
import { element, notify } from './dom.js';
import { refresh } from './live.js';

const underWay = new Set();
const pending = new Map();
let refusal;

export function offerActions() {
  element('application').addEventListener('click', ({ target }) => {
    const button = target.closest('[data-action]');
    if (button && !underWay.has(button.dataset.action)) perform(button);
  });
  document.addEventListener('refreshed', show);
}

async function perform(button) {
  const { action, consequence } = button.dataset;
  const { key, name, seen } = element('application').dataset;
  const label = button.textContent;
  if (consequence && !(await confirmed({ question: `${label} ${name}?`, consequence, yes: label }))) return;
  refusal = undefined;
  underWay.add(action);
  show();
  let answer = await act(action, key, { seen });
  if (answer.outcome) {
    pending.set(action, `The request to ${action} is stored. Stoker has yet to decide it, and may still refuse it.`);
    show();
    answer = await answer.outcome();
    pending.delete(action);
  }
  if (answer.ok && action === 'delete') {
    location.assign('/');
    return;
  }
  if (!answer.ok) refusal = { text: `${label}: ${answer.detail}`, whileSeen: answer.unclear && seen };
  show();
  await refresh();
  underWay.delete(action);
  show();
}

function show() {
  for (const button of document.querySelectorAll('[data-action]')) button.disabled = underWay.has(button.dataset.action);
  // Once the application has changed, the next click is a new request, and no longer a second try.
  if (refusal?.whileSeen && refusal.whileSeen !== element('application').dataset.seen) refusal = undefined;
  const text = [refusal?.text, ...pending.values()].filter(Boolean).join(' ');
  if (text !== element('action-notice').textContent) notify('action-notice', refusal ? 'bad' : 'wait', ...(text ? [text] : []));
}
