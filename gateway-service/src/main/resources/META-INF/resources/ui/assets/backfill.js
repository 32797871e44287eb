// The form that starts a backfill. A refusal stays in it, beside what was typed.
import { decide, subject } from './actions.js';
import { element, notify } from './dom.js';
import { refresh } from './live.js';

export function offerBackfill() {
  const dialog = element('backfill-dialog');
  if (!dialog) return;
  let seen;
  element('schedule').addEventListener('click', ({ target }) => {
    if (!target.closest('#open-backfill')) return;
    ({ seen } = subject());
    element('backfill-refusal').replaceChildren();
    dialog.showModal();
  });
  element('close-backfill').addEventListener('click', () => dialog.close());
  element('backfill-form').addEventListener('submit', async (event) => {
    event.preventDefault();
    const form = event.target;
    element('start-backfill').disabled = true;
    const answer = await decide('backfill', {
      seen,
      parameters: new URLSearchParams(new FormData(form)),
      whilePending: (words) => notify('backfill-refusal', 'wait', words),
    });
    element('start-backfill').disabled = false;
    if (answer.ok) {
      dialog.close();
      refresh();
      return;
    }
    notify('backfill-refusal', 'bad', answer.detail);
    form.elements[answer.errors?.[0]?.field]?.focus();
  });
}
