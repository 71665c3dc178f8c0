import { groupBy } from '../lists.js';
import type { Cell } from '../report.js';
import { accessOf, type Hurdle } from './hurdle.js';
import { sentence, toPhrases } from './words.js';

export function toCell(hurdles: readonly Hurdle[]): Cell {
  const access = accessOf(hurdles);
  if (access === 'always') return { access, notes: [] };
  const deciding = hurdles.filter((hurdle) => accessOf([hurdle]) === access);
  const notes = [...new Set(deciding.flatMap(({ reasons }) => reasons))];
  if (access === 'never') return { access, notes };

  const parts = [...groupBy(deciding, ({ target }) => target)].map(([target, group]) => {
    const words = sentence(
      group.flatMap(({ condition }) =>
        typeof condition === 'string' ? [[condition]] : toPhrases(condition),
      ),
    );
    return target ? `${target}: ${words}` : words;
  });
  return { access, condition: parts.join('; '), notes };
}
