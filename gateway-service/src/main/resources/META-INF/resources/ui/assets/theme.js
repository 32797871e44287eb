// Loaded before the page is drawn, so that a chosen theme never flashes the other.
{
  const root = document.documentElement;
  const stored = (use) => {
    try {
      return use(localStorage);
    } catch {
      return null; // Storage is switched off: the choice lasts for this page.
    }
  };
  root.dataset.theme = stored((storage) => storage.getItem('theme')) ?? '';

  document.addEventListener('click', (event) => {
    if (!event.target.closest('#theme')) return;
    const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
    const next = (root.dataset.theme || system) === 'dark' ? 'light' : 'dark';
    // Choosing what the system has goes back to following the system.
    root.dataset.theme = next === system ? '' : next;
    stored((storage) => storage.setItem('theme', root.dataset.theme));
  });
}
