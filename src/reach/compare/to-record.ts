import { isDeepStrictEqual } from 'node:util';
import { isList, type Fields } from '../../support/values.js';
import type { Facts } from './facts.js';
import { ITSELF, type Shape } from './shape.js';
import { firstOf, type Slot } from './slot.js';

export type Elements = ReadonlyMap<Slot, readonly Fields[]>;

/** A record with every property that is read, since `can` refuses one that is missing. */
export function toRecord({ slots }: Shape, facts: Facts, elements: Elements): Fields {
  const record = new Map<string, unknown>();
  for (const slot of slots) {
    if (facts.choices.has(slot)) record.set(slot.property, valueOf(slot, facts, elements));
    else if (!record.has(slot.property)) record.set(slot.property, null);
  }
  return Object.fromEntries(record);
}

function valueOf(slot: Slot, facts: Facts, elements: Elements): unknown {
  const value = firstOf(slot, facts.choiceFor(slot));
  if (!isList(value)) return value;
  const found = (elements.get(slot) ?? []).filter(
    (element, index, all) => all.findIndex((each) => isDeepStrictEqual(each, element)) === index,
  );
  if (found.some((element) => ITSELF in element)) return found.map((element) => element[ITSELF]);
  return found.length === 1 ? found[0] : found;
}
