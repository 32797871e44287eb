// Makes an element look like a fresh copy of itself by changing only what differs, so that focus, selected text and
// scroll positions survive an update. Children with a data-key are matched by it, the others in order.

export function morph(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeType !== Node.ELEMENT_NODE) {
    old.nodeValue = fresh.nodeValue;
    return;
  }
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  morphChildren(old, fresh);
}

function morphChildren(old, fresh) {
  // The white space between keyed children would match in order, and so push them about; moving one loses its focus.
  if (fresh.querySelector(':scope > [data-key]')) {
    [...fresh.childNodes].filter((node) => node.nodeValue?.trim() === '').forEach((node) => node.remove());
  }
  const kindOf = (node) => `${node.nodeName} ${node.dataset?.key ?? ''}`;
  const spare = new Map();
  for (const node of old.childNodes) {
    if (!spare.has(kindOf(node))) spare.set(kindOf(node), []);
    spare.get(kindOf(node)).push(node);
  }
  const wanted = [...fresh.childNodes].map((node) => {
    const match = spare.get(kindOf(node))?.shift();
    if (match) morph(match, node);
    return match ?? node;
  });
  [...spare.values()].flat().forEach((node) => node.remove());
  wanted.forEach((node, index) => {
    if (old.childNodes[index] !== node) old.insertBefore(node, old.childNodes[index] ?? null);
  });
}
