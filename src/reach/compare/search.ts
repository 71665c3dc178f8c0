import type { Condition } from '../../ability/conditions/condition.js';
import type { Fields } from '../../support/values.js';
import { newBudget } from './budget.js';
import { Facts } from './facts.js';
import { translatorFor, type Formula } from './formula.js';
import { toRecord, type Elements } from './to-record.js';
import { shapeOf, type Shape } from './shape.js';
import type { Slot } from './slot.js';

/** Formulas of which one must hold. */
type Alternatives = readonly Formula[];

/**
 * Looks for a record that meets a condition made of the given ones. With no result there is none.
 * `isComparable` keeps to values on which the matcher never throws.
 */
export type Search = (condition: Condition, isComparable?: boolean) => Fields | undefined;

/** All of its searches share one budget, and throw `OverBudget` past it. */
export function searchAmong(conditions: readonly Condition[]): Search {
  const spend = newBudget();
  const root = shapeOf(conditions, spend);
  const translate = translatorFor(root);
  // What has failed before is tried first, so that choices with no bearing on it are not repeated.
  const failures = new Map<Alternatives, number>();
  const blame = (alternatives: Alternatives): void => {
    failures.set(alternatives, (failures.get(alternatives) ?? 1) + 1);
  };

  return (condition, isComparable = false) => {
    const range = (slot: Slot): bigint => (isComparable ? slot.comparable : slot.all);

    const meetAll = (shape: Shape, formulas: readonly Formula[]): Fields | undefined => {
      const facts = new Facts(spend, range);
      const open: Alternatives[] = [];
      return formulas.every((each) => facts.assume(each, open))
        ? branch(shape, facts, open, 0, new Map())
        : undefined;
    };

    /** Any relation may be to-many, so each thing asked of some element can have its own. */
    const findElements = (shape: Shape, { quantified }: Facts): Elements | undefined => {
      const found = new Map<Slot, Fields[]>();
      for (const { slot, body } of quantified.filter(({ kind }) => kind === 'some')) {
        const ofEach = quantified.filter((each) => each.kind === 'each' && each.slot === slot);
        const inner = shape.elements.get(slot);
        const element = inner && meetAll(inner, [body, ...ofEach.map((each) => each.body)]);
        if (!element) return undefined;
        found.set(slot, [...(found.get(slot) ?? []), element]);
      }
      return found;
    };

    const branch = (
      shape: Shape,
      facts: Facts,
      given: readonly Alternatives[],
      seen: number,
      known: Elements,
    ): Fields | undefined => {
      const open = propagate(facts, given, blame);
      const { length } = facts.quantified;
      const elements = open && (length === seen ? known : findElements(shape, facts));
      if (!open || !elements) return undefined;
      if (open.length === 0) return toRecord(shape, facts, elements);

      const score = (each: Alternatives): number => each.length / (failures.get(each) ?? 1);
      const next = open.reduce((best, each) => (score(each) < score(best) ? each : best));
      for (const option of next) {
        if (facts.truthOf(option) === false) continue;
        const attempt = facts.copy();
        const rest = open.filter((each) => each !== next);
        const record =
          attempt.assume(option, rest) && branch(shape, attempt, rest, length, elements);
        if (record) return record;
        facts.ruleOut(option);
      }
      blame(next);
      return undefined;
    };

    return meetAll(root, [translate(condition)]);
  };
}

/** Takes every alternative that is the last one left. Gives those still open, or none at a dead end. */
function propagate(
  facts: Facts,
  given: readonly Alternatives[],
  blame: (alternatives: Alternatives) => void,
): Alternatives[] | undefined {
  for (let waiting = given; ;) {
    const open: Alternatives[] = [];
    let isSettled = true;
    for (const alternatives of waiting) {
      const truths = alternatives.map((each) => facts.truthOf(each));
      if (truths.includes(true)) continue;
      const [first, second] = alternatives.filter((_, index) => truths[index] === undefined);
      if (second) open.push(alternatives);
      else if (first && facts.assume(first, open)) isSettled = false;
      else {
        blame(alternatives);
        return undefined;
      }
    }
    if (isSettled) return open;
    waiting = open;
  }
}
