// The shortcut for the common row. It only ever says "permitted" or "take the long way".
import { decide, type Clause } from '../../ability/clause.js';
import { hasPredicate } from '../../ability/conditions/condition.js';
import { isList, isObject } from '../../support/values.js';
import { delegationErrors } from './delegated.js';

/** Whether the clauses answer at once and run none of the user's code, so that asking twice is harmless. */
export function haveNoPredicate(clauses: readonly Clause[]): boolean {
  return !clauses.some(({ condition }) => hasPredicate(condition));
}

export function plainlyPermit(clauses: readonly Clause[], record: unknown): boolean {
  try {
    if (!isObject(record) || isList(record) || record.then || delegationErrors(record))
      return false;
    return (decide(clauses, record) as Partial<Clause>).allowed === true;
  } catch {
    return false;
  }
}
