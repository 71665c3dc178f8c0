import { isNested } from './conditions/syntax.js';
import { isDate, isList } from './values.js';

/** A deep copy, so that nothing a caller does with a rule or a tree reaches the ability. */
export function snapshot<T>(value: T): T {
  if (isList(value)) return value.map(snapshot) as T;
  if (isDate(value)) return new Date(value) as T;
  if (!isNested(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, snapshot(each)])) as T;
}
