import { writer } from './api.js';
import { refresh } from './live.js';

export function offerActions() {
  const application = document.getElementById('application');
  const notice = document.getElementById('action-notice');
  const write = writer();

  application.addEventListener('click', async (event) => {
    const button = event.target.closest('[data-action]');
    if (!button || !(await confirmed(button, application.dataset.name))) return;
    const { action } = button.dataset;
    const { api } = application.dataset;
    button.disabled = true;
    const answer = await (action === 'delete' ? write('DELETE', api) : write('POST', `${api}/${action}`));
    button.disabled = false;
    notice.hidden = answer.status === 200;
    notice.className = `notice ${answer.ok ? 'wait' : 'bad'}`;
    notice.textContent = answer.ok ? 'The request is stored, and takes effect once Stoker has decided it.' : answer.detail;
    if (action === 'delete' && answer.status === 200) location.assign('/');
    else refresh();
  });
}

function confirmed(button, name) {
  if (!button.dataset.consequence) return true;
  const dialog = document.getElementById('confirm');
  document.getElementById('confirm-title').textContent = `${button.textContent} ${name}?`;
  document.getElementById('confirm-text').textContent = button.dataset.consequence;
  document.getElementById('confirm-yes').textContent = button.textContent;
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes'), { once: true });
  });
}
