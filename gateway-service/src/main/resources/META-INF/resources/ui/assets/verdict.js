// What the form says about a manifest: a headline, and every error and warning with its line.
import { counted, make, notify } from './dom.js';
import { numberLines, selectLine } from './editor.js';

export function tellRefusal(answer) {
  const errors = answer.errors?.length ?? 0;
  const warnings = answer.warningDetails?.length ?? 0;
  const found = `${counted(errors, 'error')}${warnings ? ` and ${counted(warnings, 'warning')}` : ''}:`;
  tell('bad', errors ? found : answer.detail, answer);
}

export function tell(tone, headline, answer = {}, ...more) {
  const findings = [
    ...(answer.errors ?? []).map((error) => ({ ...error, tone: 'bad', word: 'Error' })),
    ...(answer.warningDetails ?? []).map((warning) => ({ ...warning, tone: 'wait', word: 'Warning' })),
  ];
  const items = findings.map(({ field, message, line, tone: own, word }) => {
    const jump = line ? [make('button', { type: 'button', onclick: () => selectLine(line) }, `Line ${line}`)] : [];
    const subject = field ? [make('code', {}, field), ': '] : [];
    return make('li', { className: own }, make('strong', {}, word), ...jump, ...subject, message);
  });
  notify('verdict', tone, make('strong', {}, headline), ...more, make('ul', {}, ...items));
  numberLines(findings);
}
