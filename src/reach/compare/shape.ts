import {
  propertyConditions,
  type Condition,
  type PropertyCondition,
} from '../../ability/conditions/condition.js';
import { groupBy } from '../../support/collections.js';
import type { Spend } from './budget.js';
import { isOrder, valuesOf } from './sample-values.js';
import { slotFor, type Outcome, type Slot } from './slot.js';

/** What some conditions read of a record. */
export interface Shape {
  readonly slots: readonly Slot[];
  readonly tests: ReadonlyMap<PropertyCondition, Test>;
  /** What they read of each element, for the slots that hold a list or a relation. */
  readonly elements: ReadonlyMap<Slot, Shape>;
}

interface Test extends Outcome {
  readonly slot: Slot;
  /** What a `relation` or a `has` asks of some element. */
  readonly asked: Condition | undefined;
}

/** An element of a list of values is treated as a record with this one property. */
export const ITSELF = '\0itself';

export function shapeOf(conditions: readonly Condition[], spend: Spend): Shape {
  const read = new Set(propertyConditions({ kind: 'and', conditions }));
  const tests = new Map<PropertyCondition, Test>();
  const elements = new Map<Slot, Shape>();
  const slots = [...groupBy(read, ({ property }) => property)].flatMap(([property, all]) =>
    keptApart(all).map((group) => {
      const { slot, outcomes } = slotFor(property, group, spend);
      for (const [test, { meets, fails }] of outcomes)
        tests.set(test, { meets, fails, slot, asked: askedOfElements(test) });
      const asked = group.flatMap((test) => tests.get(test)?.asked ?? []);
      if (asked.length > 0) elements.set(slot, shapeOf(asked, spend));
      return slot;
    }),
  );
  return { slots, tests, elements };
}

function askedOfElements(test: PropertyCondition): Condition | undefined {
  if (test.kind === 'has') return { kind: 'in', property: ITSELF, values: test.values };
  return test.kind === 'relation' ? test.condition : undefined;
}

/**
 * No few samples cover both how a number or a date is spelt and how great it is. As two slots they
 * allow more records than exist, which is safe: the matcher then rejects the one that is found.
 */
function keptApart(tests: readonly PropertyCondition[]): (readonly PropertyCondition[])[] {
  const prefixes = tests.filter(({ kind }) => kind === 'startsWith');
  const isMeasured = (test: PropertyCondition): boolean =>
    isOrder(test) || valuesOf(test).some((value) => value !== null && typeof value !== 'string');
  return prefixes.length > 0 && tests.some(isMeasured)
    ? [prefixes, tests.filter(({ kind }) => kind !== 'startsWith')]
    : [tests];
}
