// The manifest's text area, with its line numbers.
import { element, make } from './dom.js';

const MOST_NUMBERED_LINES = 20000;

export function scrollNumbersAlong() {
  element('manifest').addEventListener('scroll', ({ target }) => (element('line-numbers').scrollTop = target.scrollTop));
}

/** Marks the line of each finding with its tone. Of several on one line, the first counts. */
export function numberLines(findings) {
  const numbers = element('line-numbers');
  const count = Math.min(element('manifest').value.split('\n').length, MOST_NUMBERED_LINES);
  for (let next = numbers.childElementCount + 1; next <= count; next++) numbers.append(make('div', {}, next));
  for (let extra = numbers.childElementCount - count; extra > 0; extra--) numbers.lastChild.remove();
  numbers.querySelectorAll('[class]').forEach((number) => number.removeAttribute('class'));
  findings.toReversed().forEach(({ line, tone }) => numbers.children[line - 1]?.setAttribute('class', tone));
  numbers.scrollTop = element('manifest').scrollTop;
}

export function selectLine(line) {
  const manifest = element('manifest');
  const lines = manifest.value.split('\n');
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  manifest.focus();
  manifest.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  manifest.scrollTop = (line - 4) * parseFloat(getComputedStyle(manifest).lineHeight);
}

/** PowerShell saves files as UTF-16. */
export async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { '255,254': 'utf-16le', '254,255': 'utf-16be' }[bytes.subarray(0, 2).join()] ?? 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}
