import { isList } from '../../support/values.js';
import type { AuditReport } from '../report.js';

/** Indented, but for the meanings: a line for each keeps them small, and their diffs too. */
export function toJson({ meanings, ...report }: AuditReport): string {
  const text = JSON.stringify(report, null, 2);
  if (!meanings) return `${text}\n`;
  const parts = Object.entries<object>({ ...meanings }).map(([name, part]) => {
    if (isList(part))
      return `"${name}": [${lines(
        part.map((each) => JSON.stringify(each)),
        3,
      )}]`;
    const entries = Object.entries(part).map((entry) =>
      entry.map((each) => JSON.stringify(each)).join(': '),
    );
    return `"${name}": {${lines(entries, 3)}}`;
  });
  return `${text.slice(0, -'\n}'.length)},\n  "meanings": {${lines(parts, 2)}}\n}\n`;
}

function lines(items: readonly string[], depth: number): string {
  if (items.length === 0) return '';
  const indented = items.map((item) => `\n${'  '.repeat(depth)}${item}`);
  return `${indented.join(',')}\n${'  '.repeat(depth - 1)}`;
}
