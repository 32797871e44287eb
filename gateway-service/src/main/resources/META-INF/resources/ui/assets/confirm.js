import { element, make } from './dom.js';

/** Asks in a dialog, which lists the `subjects`, and resolves to whether the answer was yes. */
export function confirmed({ question, consequence, yes, subjects = [] }) {
  const dialog = element('confirm');
  element('confirm-title').textContent = question;
  element('confirm-text').textContent = consequence;
  element('confirm-subjects').replaceChildren(...subjects.map((subject) => make('li', {}, subject)));
  element('confirm-yes').textContent = yes;
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes'), { once: true });
  });
}
