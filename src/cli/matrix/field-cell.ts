import { afterResolver } from '../../reach/after-resolver.js';
import type { Attempt } from '../../reach/attempt.js';
import { beforeResolver } from '../../reach/before-resolver.js';
import { accessOf } from '../../reach/hurdle.js';
import type { Cell } from '../report.js';
import { toCell } from './cell.js';

/** A read gets through if its result does. A write does if its resolver runs. */
export function fieldCell(attempt: Attempt): Cell {
  const admission = beforeResolver(attempt);
  const result = afterResolver(attempt);
  if (!attempt.field.mayWrite) return toCell([...admission, ...result]);

  const cell = toCell(admission);
  const access = accessOf(result);
  if (cell.access === 'never' || access === 'always') return cell;
  const note = access === 'never' ? 'Its result is hidden.' : 'Its result may be hidden.';
  return { ...cell, notes: [...cell.notes, note] };
}
