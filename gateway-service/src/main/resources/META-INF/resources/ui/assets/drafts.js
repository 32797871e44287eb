// Keeps what was typed into a form over a reload. A manifest may hold secrets, so it stays only in this tab, and only
// until it is submitted or its author signs out.
const PREFIX = 'draft ';

const key = () => `${PREFIX}${document.querySelector('.user')?.textContent ?? ''} ${location.pathname}${location.search}`;
const fieldsOf = (form) => [...form.elements].filter((field) => field.name);
const property = (field) => (field.type === 'checkbox' ? 'checked' : 'value');

function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null; // Storage is switched off, or full.
  }
}

/** Returns whether it was stored. */
export function saveDraft(form) {
  const draft = Object.fromEntries(fieldsOf(form).map((field) => [field.name, field[property(field)]]));
  return withStorage((storage) => storage.setItem(key(), JSON.stringify(draft))) !== null;
}

export function restoreDraft(form) {
  const draft = withStorage((storage) => JSON.parse(storage.getItem(key()))) ?? {};
  fieldsOf(form).filter(({ name }) => name in draft).forEach((field) => (field[property(field)] = draft[field.name]));
}

/** A Map's get, set and delete for the form's last request, which a reload must not turn into a second one. */
export const lastRequest = {
  get: (request) => {
    const last = withStorage((storage) => JSON.parse(storage.getItem(`${key()} request`)));
    return last?.request === request ? last.id : undefined;
  },
  set: (request, id) => withStorage((storage) => storage.setItem(`${key()} request`, JSON.stringify({ request, id }))),
  delete: () => withStorage((storage) => storage.removeItem(`${key()} request`)),
};

export function dropDraft() {
  withStorage((storage) => storage.removeItem(key()));
}

export function dropDraftsAtSignOut() {
  document.querySelector('[action="/ui/sign-out"]')?.addEventListener('submit', () => {
    withStorage((storage) => Object.keys(storage).filter((name) => name.startsWith(PREFIX)).forEach((name) => storage.removeItem(name)));
  });
}
