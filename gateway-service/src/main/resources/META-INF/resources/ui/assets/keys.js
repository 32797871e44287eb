// "/" goes to the search field; "j" and "k" step through a list's rows.
export function bindKeys() {
  document.addEventListener('keydown', (event) => {
    const typing = event.target.closest('input:not([type="checkbox"]), textarea, select, dialog');
    if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
    const rows = [...document.querySelectorAll('.row-link')];
    const row = rows.indexOf(document.activeElement.closest('tr')?.querySelector('.row-link'));
    const target = { '/': document.getElementById('search'), j: rows[row + 1], k: rows[row - 1] }[event.key];
    if (target) {
      event.preventDefault();
      target.focus();
    }
  });
}
