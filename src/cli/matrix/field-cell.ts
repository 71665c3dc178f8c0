import { afterResolver } from '../../reach/after-resolver.js';
import type { Attempt } from '../../reach/attempt.js';
import { allRequirements } from '../../reach/audited.js';
import { beforeResolver } from '../../reach/before-resolver.js';
import { accessOf, demandsOf, onlyWhen } from '../../reach/hurdle.js';
import { toAnswer, type Answer } from './cell.js';

/** A read gets through if its result does. A write does if its resolver runs. */
export function fieldCell(attempt: Attempt): Answer {
  const { field } = attempt;
  const admission = beforeResolver(attempt);
  const result = afterResolver(attempt);
  if (!field.mayWrite) return toAnswer([...admission, ...result]);

  const { cell, demands } = toAnswer(admission);
  const access = accessOf(result);
  if (cell.access === 'never' || access === 'always') return { cell, demands };
  const note = access === 'never' ? 'Its result is hidden.' : 'Its result may be hidden.';
  // The checks of the result's type have their own row. The field's checks on it have only this one.
  const filters = allRequirements(field).some(({ filtersResult }) => filtersResult);
  const onResult = filters ? onlyWhen('its result is read', result).flatMap(demandsOf) : [];
  return { cell: { ...cell, notes: [...cell.notes, note] }, demands: [...demands, ...onResult] };
}
