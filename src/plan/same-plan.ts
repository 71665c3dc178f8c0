import { sortedBy } from '../support/collections.js';
import { sameValue } from '../support/same-value.js';
import { isList, isPlainObject } from '../support/values.js';

/** The parts of a plan in which order means something. */
const ORDERED = new Set(['defaultValue', 'value', 'nonNull']);

/** Whether two parts of plans ask the same, in whatever order their schemas list things. */
export function samePlan(left: unknown, right: unknown): boolean {
  return sameValue(left, right) || sameValue(sorted(left), sorted(right));
}

function sorted(part: unknown): unknown {
  if (isList(part)) return sortedBy(part.map(sorted), keyOf);
  if (part instanceof Map) return new Map([...part].map(([key, each]) => [key, sorted(each)]));
  if (!isPlainObject(part)) return part;
  return Object.fromEntries(
    Object.entries(part).map(([name, each]) => [name, ORDERED.has(name) ? each : sorted(each)]),
  );
}

function keyOf(item: unknown): string {
  const coordinate = isPlainObject(item) ? item.coordinate : undefined;
  return typeof coordinate === 'string' ? coordinate : JSON.stringify(item);
}
