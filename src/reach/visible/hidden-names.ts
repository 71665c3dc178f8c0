import { fieldsOf } from '../../plan/shapes.js';
import { choicesIn, omissions, type Part, type Shown } from './shown.js';
import type { Whole } from './whole.js';

/** Tells the names that only the whole schema has, and the coordinates that the view lacks. */
export function hiddenNames(whole: Whole, shown: Shown): (name: string) => boolean {
  // Only an error needs them.
  let names: Set<string> | undefined;
  return (name) => (names ??= collect(whole, shown)).has(name);
}

function collect(whole: Whole, shown: Shown): Set<string> {
  const parts = whole.types.flatMap((type): Part[] => [
    type,
    ...choicesIn(type),
    ...Object.values(fieldsOf(type)).flatMap((field) => [field, ...field.args]),
  ]);
  const names = new Set([...parts.map(({ name }) => name), ...omissions(whole, shown)]);
  for (const { name } of shown.parts) names.delete(name);
  return names;
}
