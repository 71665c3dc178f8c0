import { isPromise } from '../support/maybe-promise.js';
import { readString } from '../support/read.js';
import { fail, reject, type Fields } from '../support/values.js';
import { addLink, NO_LINKS, type Definition } from './definition.js';
import { readRule, type DraftRule, type Rule } from './rule.js';
import type {
  ActionOf,
  AttributeOf,
  Conditions,
  IfKnown,
  OneOrMany,
  Predicate,
  RecordOf,
  SubjectOf,
  Vocabulary,
} from './vocabulary.js';

export interface RuleHandle {
  /** Attaches a reason, for `explain`, `AccessDenied` and the denial handler. */
  because(reason: string): void;
}

/** Where the vocabulary does not know the record, a predicate may declare it as `Declared`. */
type ConditionsOrPredicate<R, Declared, V extends Vocabulary> =
  Conditions<R, V> | Predicate<IfKnown<R, R, Declared>>;

// One signature for each number of arguments, so that a mistake is reported on its own argument.
interface AddRule<V extends Vocabulary> {
  (actions: OneOrMany<ActionOf<V>>, subjects: OneOrMany<SubjectOf<V>>): RuleHandle;
  <S extends SubjectOf<V>, Declared = Fields>(
    actions: OneOrMany<ActionOf<V>>,
    subjects: OneOrMany<S>,
    attributesOrConditions:
      OneOrMany<AttributeOf<V, S>> | ConditionsOrPredicate<RecordOf<V, S>, Declared, V>,
  ): RuleHandle;
  <S extends SubjectOf<V>, Declared = Fields>(
    actions: OneOrMany<ActionOf<V>>,
    subjects: OneOrMany<S>,
    attributes: OneOrMany<AttributeOf<V, S>>,
    conditions: ConditionsOrPredicate<RecordOf<V, S>, Declared, V>,
  ): RuleHandle;
}

/**
 * What `defineAbility` hands to its callback. Use it to split rules across functions.
 *
 * @example
 * function postRules({ can }: AbilityBuilder, user: User) {
 *   can('update', 'Post', { authorId: user.id });
 * }
 */
export interface AbilityBuilder<V extends Vocabulary = Vocabulary> {
  readonly can: AddRule<V>;
  readonly cannot: AddRule<V>;
  /** Rules for `name` also cover `actions`, but not the other way round. */
  readonly alias: (name: ActionOf<V>, actions: OneOrMany<ActionOf<V>>) => void;
}

type Explain = (index: number, reason: string) => void;

/** Most rules get no reason, so `because` is made only when it is read. */
class Handle implements RuleHandle {
  readonly #explain: Explain;
  readonly #index: number;

  constructor(explain: Explain, index: number) {
    this.#explain = explain;
    this.#index = index;
  }

  get because(): RuleHandle['because'] {
    return (reason) => {
      this.#explain(this.#index, reason);
    };
  }
}

/** Runs a definition callback and returns what it defined. */
export function collectRules<V extends Vocabulary>(
  define: (builder: AbilityBuilder<V>) => unknown,
): Pick<Definition, 'rules' | 'aliases'> {
  const rules: DraftRule[] = [];
  let aliases = NO_LINKS;
  let isOpen = true;

  const assertOpen = (): void => {
    if (!isOpen) fail('An ability cannot change once defined.');
  };
  const explain: Explain = (index, reason) => {
    assertOpen();
    (rules[index] as DraftRule).reason = readString(reason, `Invalid rule ${index + 1}: reason`);
  };
  const add = (effect: Rule['effect'], args: readonly unknown[]): RuleHandle => {
    assertOpen();
    try {
      rules.push(readRule(effect, args));
    } catch {
      // Naming every place costs as much as reading the rule, so only a bad one is read with names.
      rules.push(readRule(effect, args, `Invalid rule ${rules.length + 1}: `));
    }
    return new Handle(explain, rules.length - 1);
  };

  const result = define({
    can: (...args: unknown[]) => add('can', args),
    cannot: (...args: unknown[]) => add('cannot', args),
    alias(name, actions) {
      assertOpen();
      aliases = addLink('aliases', aliases, name, actions, `alias "${name}"`);
    },
  });
  isOpen = false;
  if (isPromise(result)) reject('The definition', 'synchronous', result);
  return { rules, aliases };
}
