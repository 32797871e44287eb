// The buttons on an object's page. Each stays disabled until its request is decided and the page shows the result.
import { act } from './api.js';
import { confirmed } from './confirm.js';
import { element, notify } from './dom.js';
import { refresh } from './live.js';

const underWay = new Set();
const pending = new Map();
let refusal;

/** The object that the page is about. */
export const subject = () => document.querySelector('[data-kind]').dataset;

export function offerActions() {
  element('main').addEventListener('click', ({ target }) => {
    const button = target.closest('[data-action]');
    if (button && !underWay.has(button.dataset.action)) perform(button);
  });
  document.addEventListener('refreshed', show);
}

/** Sends an action on the page's object, and resolves to the decision. `whilePending` gets the words for a late one. */
export async function decide(action, { seen, parameters, whilePending }) {
  const { kind, key } = subject();
  const answer = await act(action, key, { kind, parameters, seen });
  if (!answer.outcome) return answer;
  whilePending(`The request to ${action.replace('-', ' the ')} is stored. Stoker has yet to decide it, and may still refuse it.`);
  return answer.outcome();
}

async function perform(button) {
  const { kind, name, seen } = subject();
  const label = button.textContent;
  const { action, consequence, question = `${label} ${name}?` } = button.dataset;
  if (consequence && !(await confirmed({ question, consequence, yes: label }))) return;
  refusal = undefined;
  underWay.add(action);
  show();
  const whilePending = (words) => {
    pending.set(action, words);
    show();
  };
  const answer = await decide(action, { seen, whilePending });
  pending.delete(action);
  if (answer.ok && action === 'delete') {
    location.assign(kind === 'applications' ? '/' : `/ui/${kind}`);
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
  // Once the object has changed, the next click is a new request, and no longer a second try.
  if (refusal?.whileSeen && refusal.whileSeen !== subject().seen) refusal = undefined;
  const text = [refusal?.text, ...pending.values()].filter(Boolean).join(' ');
  if (text !== element('action-notice').textContent) notify('action-notice', refusal ? 'bad' : 'wait', ...(text ? [text] : []));
}
