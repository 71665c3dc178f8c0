import { andThen, type MaybePromise } from '../../support/maybe-promise.js';
import { isObject } from '../../support/values.js';
import { NO_MATCH, type Verdict } from '../clause.js';
import { ALWAYS, named, type Condition } from '../conditions/condition.js';
import type { Authority } from './authority.js';

type Method = (...args: unknown[]) => unknown;

interface CustomAbility {
  readonly can: Method;
  readonly canSome?: Method;
  readonly canAll?: Method;
  readonly accessibleBy?: (...args: unknown[]) => MaybePromise<Condition>;
}

const ALLOWED: Verdict = Object.freeze({ allowed: true, rule: undefined });

export function isCustomAbility(value: unknown): value is CustomAbility {
  return (
    (isObject(value) || typeof value === 'function') &&
    'can' in value &&
    typeof value.can === 'function'
  );
}

/** Treats an object's `can` as one rule with a predicate, in which only `true` permits. */
export function customAuthority(ability: CustomAbility): Authority {
  const ask = (method: Method, ...args: unknown[]): MaybePromise<boolean> =>
    andThen(method.apply(ability, withoutTrailingAbsent(args)), (answer) => answer === true);

  const withoutRecord =
    (method: Method | undefined): Authority['forAll'] =>
    (action, subject, attribute) =>
      andThen(
        method
          ? ask(method, action, subject, attribute)
          : ask(ability.can, action, subject, undefined, attribute),
        (allowed) => (allowed ? ALLOWED : NO_MATCH),
      );

  const predicate = (
    action: string,
    subject: string,
    attribute?: string,
  ): Condition & { kind: 'predicate' } => ({
    kind: 'predicate',
    test: (record) => ask(ability.can, action, subject, record, attribute),
  });
  const nameOf = (action: string, subject: string): string =>
    `the ability's can("${action}", "${subject}")`;
  const forAll = withoutRecord(ability.canAll);

  return {
    clauses(action, subject, attribute) {
      const condition = predicate(action, subject, attribute);
      return [
        { ...ALLOWED, name: () => nameOf(action, subject), condition, matches: condition.test },
      ];
    },
    forSome: withoutRecord(ability.canSome),
    forAll,
    scope: (action, subject, attribute) =>
      ability.accessibleBy
        ? ability.accessibleBy(...withoutTrailingAbsent([action, subject, attribute]))
        : andThen(forAll(action, subject, attribute), ({ allowed }) =>
            allowed
              ? ALWAYS
              : named(nameOf(action, subject), predicate(action, subject, attribute)),
          ),
    isNative: false,
    hasRules: false,
  };
}

function withoutTrailingAbsent(args: readonly unknown[]): unknown[] {
  return args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1);
}
