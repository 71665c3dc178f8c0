import type { Condition, PropertyCondition } from '../../ability/conditions/condition.js';
import { fail } from '../../support/values.js';
import type { Shape } from './shape.js';
import type { Choice, Slot } from './slot.js';

/** A condition with no `not`, over slots. Equal formulas are one object, and `id ^ 1` is the opposite. */
export type Formula = { readonly id: number } & Claim;

type Claim =
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Formula[] }
  | { readonly kind: 'is'; readonly slot: Slot; readonly choice: Choice }
  | Quantified;

/** The slot holds one of `choice`, and some or each of its elements meets `body`. */
export interface Quantified {
  readonly kind: 'some' | 'each';
  readonly slot: Slot;
  readonly choice: Choice;
  readonly body: Formula;
}

/** No record meets both. One that cannot be compared meets neither. */
type Pair = readonly [meets: Formula, fails: Formula];

export type Translate = (condition: Condition) => Formula;

export function translatorFor(shape: Shape): Translate {
  const pairs = new Map<string, Pair>();
  const intern = (key: string, meets: Claim, fails: Claim): Pair => {
    const id = pairs.size * 2;
    const pair = pairs.get(key) ?? [
      { id, ...meets },
      { id: id + 1, ...fails },
    ];
    pairs.set(key, pair);
    return pair;
  };
  const opposite = ([meets, fails]: Pair): Pair => [fails, meets];
  const allOf = (given: readonly Pair[]): Pair => {
    const parts = [...new Map(given.map((pair) => [pair[0].id, pair]))];
    if (parts.length === 1 && given[0]) return given[0];
    return intern(
      String(parts.map(([id]) => id).sort((left, right) => left - right)),
      { kind: 'and', parts: parts.map(([, [meets]]) => meets) },
      { kind: 'or', parts: parts.map(([, [, fails]]) => fails) },
    );
  };

  const translator = (own: Shape, path: string): ((condition: Condition) => Pair) => {
    const known = new Map<Condition, Pair>();
    const inner = new Map(
      [...own.elements].map(([slot, each], index) => [slot, translator(each, `${path}${index}/`)]),
    );
    const ofTest = (test: PropertyCondition): Pair => {
      const { slot, meets, fails, asked } = own.tests.get(test) ?? fail('The shape lacks a test.');
      const key = `${path}${own.slots.indexOf(slot)}:${meets.toString(32)}:${fails.toString(32)}`;
      const body = asked && inner.get(slot)?.(asked);
      return body
        ? intern(
            `${key}:${body[0].id}`,
            { kind: 'some', slot, choice: slot.list, body: body[0] },
            { kind: 'each', slot, choice: fails, body: body[1] },
          )
        : intern(key, { kind: 'is', slot, choice: meets }, { kind: 'is', slot, choice: fails });
    };
    const translate = (condition: Condition): Pair => {
      const pair = known.get(condition) ?? translateAnew(condition);
      known.set(condition, pair);
      return pair;
    };
    const translateAnew = (condition: Condition): Pair => {
      switch (condition.kind) {
        case 'always':
          return allOf([]);
        case 'never':
          return opposite(allOf([]));
        case 'rule':
          return translate(condition.condition);
        case 'not':
          return opposite(translate(condition.condition));
        case 'and':
          return allOf(condition.conditions.map(translate));
        case 'or':
          return opposite(allOf(condition.conditions.map(translate).map(opposite)));
        case 'predicate':
          return fail('Code must be replaced before a search.');
        default:
          return ofTest(condition);
      }
    };
    return translate;
  };
  const translate = translator(shape, '/');
  return (condition) => translate(condition)[0];
}
