export const element = (id) => document.getElementById(id);

/** Children that are strings become text, never markup. */
export function make(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function counted(count, noun) {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Fills a notice, which is hidden while it is empty. */
export function notify(id, tone, ...content) {
  element(id).className = `notice ${tone}`;
  element(id).replaceChildren(...content);
}
