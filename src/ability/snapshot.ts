import { isDate, isList } from '../support/values.js';
import { isNested } from './conditions/syntax.js';

/** A deep copy, so that nothing a caller does with a rule or a tree reaches the ability. */
export function snapshot<T>(value: T): T {
  return copyWith(value, (each) => (isDate(each) ? new Date(each) : undefined)) as T;
}

/** Copies lists and plain objects, except where `replace` gives something in their place. */
export function copyWith(
  value: unknown,
  replace: (value: unknown, path: string, depth: number) => unknown,
  path = '',
  depth = 0,
): unknown {
  const copy = (each: unknown, step: string): unknown =>
    copyWith(each, replace, path + step, depth + 1);
  return (
    replace(value, path, depth) ??
    (isList(value)
      ? value.map((each, index) => copy(each, `[${index}]`))
      : isNested(value)
        ? Object.fromEntries(Object.keys(value).map((key) => [key, copy(value[key], `.${key}`)]))
        : value)
  );
}
