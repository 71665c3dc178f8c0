import type { ObjectsPlan } from '../../plan/plan.js';
import type { Cell } from '../report.js';
import { forEachRequirement, objectHurdles, type Attempt } from './attempt.js';
import { beforeResolver } from './before-resolver.js';
import { toCell } from './cell.js';
import { accessOf, inWords, onRecord, type Hurdle } from './hurdle.js';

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

function afterResolver(attempt: Attempt): Hurdle[] {
  const { result } = attempt.field;
  if (!result) return [];
  const targetOf = ({ typeName }: ObjectsPlan): string => `returned ${typeName}`;
  const { objects, nodes } = result;
  const records = nodes ?? objects;
  const onRecords = [
    ...objectHurdles(attempt, records, targetOf(records)),
    ...forEachRequirement(attempt, ({ filtersResult, check }) =>
      filtersResult ? [onRecord(attempt.role, check, targetOf(records))] : [],
    ),
  ];
  if (!nodes) return onRecords;
  // The connection itself still gets through, and with it perhaps a count.
  const isEmptied = accessOf(onRecords) === 'never';
  return [
    ...objectHurdles(attempt, objects, targetOf(objects)),
    ...(isEmptied ? [inWords(`emptied of every ${nodes.typeName}`)] : onRecords),
  ];
}
