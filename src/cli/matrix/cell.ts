import type { Demand } from '../../reach/demand.js';
import { accessOf, demandsOf, type Hurdle } from '../../reach/hurdle.js';
import { groupBy } from '../../support/collections.js';
import type { Cell } from '../report.js';
import { sentence, toPhrases, type Phrases } from './words.js';

/** A cell, and what its words mean. */
export interface Answer {
  readonly cell: Cell;
  readonly demands: readonly Demand[];
}

export function toAnswer(hurdles: readonly Hurdle[]): Answer {
  return { cell: toCell(hurdles), demands: hurdles.flatMap(demandsOf) };
}

export function toCell(hurdles: readonly Hurdle[]): Cell {
  const access = accessOf(hurdles);
  if (access === 'always') return { access, conditions: [], notes: [] };
  const deciding = hurdles.filter((hurdle) => accessOf([hurdle]) === access);
  const notes = [...new Set(deciding.flatMap(({ reasons }) => reasons))];
  if (access === 'never') return { access, conditions: [], notes };

  const targets = [...groupBy(deciding, ({ target }) => target)].map(([target, group]) => ({
    target,
    words: sentence(group.flatMap(phrasesOf)),
  }));
  // Records that must meet the same condition share it, as before and after a write.
  const alike = groupBy(targets, ({ target, words }) => (target ? `:${words}` : ''));
  const conditions = [...alike.values()].map((group) => ({
    on: group.map(({ target }) => target).join(' and '),
    words: group[0].words,
  }));
  return { access, conditions, notes };
}

function phrasesOf({ condition }: Hurdle): Phrases {
  return typeof condition === 'string' ? [[condition]] : toPhrases(condition);
}
