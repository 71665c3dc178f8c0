import type { PropertyCondition } from '../../ability/conditions/condition.js';
import { isList } from '../../support/values.js';
import type { Spend } from './budget.js';
import { answerOf } from './answer-of.js';
import { sampleValues } from './sample-values.js';

/** Some of a slot's values, a bit for each. */
export type Choice = bigint;

/** A property, with the few values that stand for all that it can hold. */
export interface Slot {
  readonly property: string;
  readonly values: readonly unknown[];
  readonly all: Choice;
  /** The values that no test refuses to compare. */
  readonly comparable: Choice;
  /** The one that stands for a list or a related record, whatever is in it. */
  readonly list: Choice;
}

export interface Outcome {
  readonly meets: Choice;
  readonly fails: Choice;
}

// An error takes far longer than an answer.
const STEPS_FOR_AN_ERROR = 100;

/** Puts each sample to the real matcher, so that nothing here knows how values compare. */
export function slotFor(
  property: string,
  tests: readonly PropertyCondition[],
  spend: Spend,
): { slot: Slot; outcomes: ReadonlyMap<PropertyCondition, Outcome> } {
  const { usual, unusual } = sampleValues(tests);
  const lists = tests.some(({ kind }) => kind === 'relation' || kind === 'has') ? [[]] : [];
  const likely = new Set([...usual, ...lists, null]);
  // The first that fits is shown, so null comes last but for the odd spellings.
  const values = [...new Set([...usual, ...lists, ...unusual.slice(0, 1), null, ...unusual])];
  spend(tests.length * values.length);

  const refused = new Set<unknown>();
  const outcomeOf = (test: PropertyCondition): Outcome => {
    const answer = answerOf({ ...test, property: 'value' });
    const answers = values.map((value) => {
      const found = answer({ value });
      if (found !== undefined) return found;
      spend(STEPS_FOR_AN_ERROR);
      refused.add(value);
      // Where rules disagree on a property's type, one that could not match must not look equal.
      return likely.has(value) ? false : undefined;
    });
    return {
      meets: choose(answers, (each) => each === true),
      fails: choose(answers, (each) => each === false),
    };
  };
  const outcomes = new Map(tests.map((test) => [test, outcomeOf(test)]));
  const slot = {
    property,
    values,
    all: choose(values, () => true),
    comparable: choose(values, (value) => !refused.has(value)),
    list: choose(values, isList),
  };
  return { slot, outcomes };
}

export function firstOf({ values }: Slot, choice: Choice): unknown {
  return values[(choice & -choice).toString(2).length - 1];
}

function choose<T>(items: readonly T[], isChosen: (item: T) => boolean): Choice {
  return BigInt(items.reduceRight((bits, item) => bits + (isChosen(item) ? '1' : '0'), '0b'));
}
