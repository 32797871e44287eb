// Selects applications in the list, and acts on them. The selection outlasts live updates, and ends with its filters.
import { act, call, uidOf } from './api.js';
import { confirmed } from './confirm.js';
import { counted, element, make, notify } from './dom.js';
import { refresh } from './live.js';

const MOST = 1000;
// A browser allows six connections to one host, and the page needs two.
const AT_ONCE = 3;
const REFUSALS_SHOWN = 20;

/** From namespace/name to how the user saw that application when selecting it. */
const selected = new Map();
let filters = location.search;
let acting = false;
let unsent = false;

const boxes = () => [...document.querySelectorAll('[data-select]')];

export function offerSelection() {
  element('results').addEventListener('change', ({ target }) => {
    for (const box of target.id === 'select-page' ? boxes() : [target]) {
      if (target.checked) selected.set(box.dataset.select, box.dataset.seen);
      else selected.delete(box.dataset.select);
    }
    show();
  });
  element('selection').addEventListener('click', ({ target }) => {
    if (target.id === 'select-all') selectAll();
    else if (target.id === 'select-none') clear();
    else if (target.dataset.action) perform(target);
  });
  document.addEventListener('filtered', () => filters !== location.search && clear());
  document.addEventListener('refreshed', show);
  window.addEventListener('beforeunload', (event) => unsent && event.preventDefault());
  show();
}

function clear() {
  filters = location.search;
  selected.clear();
  if (!acting) element('action-notice').replaceChildren();
  show();
}

function show() {
  for (const box of boxes()) {
    const { select, seen } = box.dataset;
    if (uidOf(selected.get(select)) !== uidOf(seen)) selected.delete(select);
    box.checked = selected.has(select);
  }
  const checked = boxes().filter((box) => box.checked).length;
  const page = element('select-page');
  if (page) {
    page.checked = checked > 0 && checked === boxes().length;
    page.indeterminate = checked > 0 && !page.checked;
  }
  element('selection').hidden = selected.size === 0;
  element('selection-count').textContent = `${counted(selected.size, 'application')} selected`;
  element('selection').querySelectorAll('button').forEach((button) => (button.disabled = acting));
}

function listFilters() {
  const query = new URLSearchParams(location.search);
  query.set('removed', false);
  query.delete('cursor');
  return query;
}

async function selectAll() {
  const asked = location.search;
  const query = listFilters();
  query.set('limit', MOST);
  const all = [];
  let next = '';
  do {
    query.set('cursor', next);
    const page = await call('GET', `/api/v1/applications?${query}`);
    if (!page.ok) return notify('action-notice', 'bad', page.detail);
    all.push(...page.items);
    next = page.next;
  } while (next && all.length < MOST);
  if (asked !== location.search) return;
  if (next || all.length > MOST) {
    return notify('action-notice', 'bad', `More than ${counted(MOST, 'application')} match. Narrow the filters.`);
  }
  all.forEach(({ namespace, name, uid, attempt, state }) => selected.set(`${namespace}/${name}`, `${uid} ${attempt} ${state}`));
  show();
}

async function perform(button) {
  const { action, consequence } = button.dataset;
  const targets = new Map(selected);
  const what = `${button.textContent} ${counted(targets.size, 'application')}`;
  const subjects = [...targets.keys()];
  const matching = listFilters();
  if (!(await confirmed({ question: `${what}?`, consequence: `Each of them: ${consequence}`, yes: what, subjects }))) return;
  acting = unsent = true;
  show();
  const answers = new Map();
  const record = (key, answer) => {
    answers.set(key, answer);
    if (answer.ok || answer.leftAlone) selected.delete(key);
    else selected.set(key, targets.get(key));
    report(what, targets.size, answers);
  };
  report(what, targets.size, answers);
  // Once one request has waited in vain for its decision, the others need not wait for theirs to be stored.
  const waiting = () => [...answers.keys()].filter((key) => answers.get(key).outcome);
  await forEach(subjects, async (key) => {
    const respondAsync = waiting().length > 0;
    record(key, await act(action, key, { seen: targets.get(key), filters: matching, respondAsync }));
  });
  unsent = false;
  await forEach(waiting(), async (key) => record(key, await answers.get(key).outcome()));
  acting = false;
  const dismiss = () => element('action-notice').replaceChildren();
  element('action-notice').prepend(make('button', { type: 'button', className: 'quiet', onclick: dismiss }, 'Dismiss'));
  show();
  refresh();
}

function forEach(items, work) {
  const queue = [...items];
  const worker = async () => {
    while (queue.length) await work(queue.shift());
  };
  return Promise.all(Array.from({ length: AT_ONCE }, worker));
}

function report(what, total, answers) {
  const count = (test) => [...answers.values()].filter(test).length;
  const failed = [...answers].filter(([, answer]) => !answer.ok);
  const pending = count((answer) => answer.outcome);
  const parts = [
    [count((answer) => answer.result === 'DONE' || answer.result === 'REPEATED'), 'done'],
    [count((answer) => answer.result === 'UNCHANGED'), 'needed no change'],
    [pending, 'stored but not yet decided'],
    [count((answer) => answer.leftAlone), 'left alone'],
    [count((answer) => !answer.ok && !answer.leftAlone), 'not done, and still selected'],
    [total - answers.size, 'to go'],
  ];
  const summary = parts.filter(([number]) => number > 0).map((part) => part.join(' '));
  const lines = failed.slice(0, REFUSALS_SHOWN).map(([key, answer]) => make('li', {}, make('code', {}, key), ': ', answer.detail));
  if (failed.length > REFUSALS_SHOWN) lines.push(make('li', {}, `And ${failed.length - REFUSALS_SHOWN} more.`));
  const tone = failed.length ? 'bad' : pending || answers.size < total ? 'wait' : 'good';
  notify('action-notice', tone, make('strong', {}, `${what}: ${summary.join(', ')}.`), make('ul', {}, ...lines));
}
