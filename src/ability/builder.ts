import { reject } from './conditions/read.js';
import { addAlias, NO_LINKS, type Definition } from './definition.js';
import { abandon, isPromise } from './maybe-promise.js';
import { locate, readRule, type DraftRule, type Rule } from './rule.js';
import type {
  ActionOf,
  AttributeOf,
  Conditions,
  OneOrMany,
  Predicate,
  RecordOf,
  Shape,
  SubjectOf,
  Vocabulary,
} from './vocabulary.js';

export interface RuleHandle {
  /** Attaches a reason, for `explain`, `AccessDenied` and the denial handler. */
  because(reason: string): void;
}

interface AddRule<V extends Vocabulary> {
  <S extends SubjectOf<V>, R extends RecordOf<V, S> = RecordOf<V, S> & Shape<RecordOf<V, S>>>(
    actions: OneOrMany<ActionOf<V>>,
    subjects: OneOrMany<S>,
    ...limits:
      | []
      | [conditions: Conditions<RecordOf<V, S>> | Predicate<R>]
      | [attributes: OneOrMany<AttributeOf<V, NoInfer<S>>>]
      | [
          attributes: OneOrMany<AttributeOf<V, NoInfer<S>>>,
          conditions: Conditions<RecordOf<V, S>> | Predicate<R>,
        ]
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

/** Runs a definition callback and returns what it defined. */
export function collectRules<V extends Vocabulary>(
  define: (builder: AbilityBuilder<V>) => unknown,
): Pick<Definition, 'rules' | 'aliases'> {
  const rules: DraftRule[] = [];
  let aliases = NO_LINKS;
  let isOpen = true;

  const assertOpen = (): void => {
    if (!isOpen)
      throw new TypeError('An ability cannot change. Add every rule before the callback returns.');
  };
  const add = (effect: Rule['effect'], args: readonly unknown[]): RuleHandle => {
    assertOpen();
    try {
      const rule = readRule(effect, args);
      rules.push(rule);
      return {
        because(reason: unknown) {
          assertOpen();
          rule.reason =
            typeof reason === 'string' ? reason : reject('A reason', 'a string', reason);
        },
      };
    } catch (error) {
      const names = args
        .slice(0, 2)
        .flat()
        .filter((name) => typeof name === 'string');
      throw locate(error, `rule ${rules.length + 1} (${[effect, ...names].join(' ')})`);
    }
  };

  const result = define({
    can: (...args: unknown[]) => add('can', args),
    cannot: (...args: unknown[]) => add('cannot', args),
    alias(name, actions) {
      assertOpen();
      aliases = addAlias(aliases, name, actions);
    },
  });
  isOpen = false;
  if (isPromise(result)) {
    abandon(result);
    throw new TypeError('Rules must be defined synchronously. Await what they need first.');
  }
  return { rules, aliases };
}
