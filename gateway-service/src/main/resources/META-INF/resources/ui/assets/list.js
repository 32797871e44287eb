import { refresh } from './live.js';

export function filterAsTyped() {
  const form = document.getElementById('filters');
  let timer;
  const apply = () => {
    const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value)).toString();
    history.replaceState(null, '', query ? `${location.pathname}?${query}` : location.pathname);
    document.dispatchEvent(new Event('filtered'));
    refresh();
  };
  form.addEventListener('input', () => {
    clearTimeout(timer);
    timer = setTimeout(apply, 150);
  });
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    apply();
  });
  form.querySelector('button').hidden = true;
}

export function openRowsOnClick() {
  document.getElementById('results').addEventListener('click', (event) => {
    if (event.target.closest('a, .pick') || !getSelection().isCollapsed) return;
    event.target.closest('tr')?.querySelector('.row-link')?.click();
  });
}
