import type { ObjectsPlan } from '../plan/plan.js';
import { forEachRequirement, objectHurdles, type Attempt } from './attempt.js';
import { accessOf, inWords, onlyWhen, onRecord, summedUp, type Hurdle } from './hurdle.js';

/** What the guard demands of a field's result. */
export function afterResolver(attempt: Attempt): Hurdle[] {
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
  const onNodes = onlyWhen('the page has a node', onRecords);
  return [
    ...objectHurdles(attempt, objects, targetOf(objects)),
    ...(isEmptied ? [summedUp(inWords(`emptied of every ${nodes.typeName}`), onNodes)] : onNodes),
  ];
}
