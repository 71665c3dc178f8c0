import { abandon, type MaybePromise } from '../support/maybe-promise.js';
import { assertRecord, fail, isObject, reject } from '../support/values.js';
import { AccessDenied } from './access-denied.js';
import {
  decide,
  decideForAll,
  decideForSome,
  NO_MATCH,
  permittedBy,
  type Clause,
  type Verdict,
} from './clause.js';
import { propertiesOf, type Condition } from './conditions/condition.js';
import { mergeDefinitions, type Definition } from './definition.js';
import { explainVerdict, type Explanation } from './explain.js';
import { initialValues } from './initial-values.js';
import { definitionToJSON, type AbilityJSON } from './json.js';
import { Rulebook } from './rulebook.js';
import { snapshot } from './snapshot.js';
import type { ActionOf, AttributeOf, RecordOf, SubjectOf, Vocabulary } from './vocabulary.js';

// Registered, so that the ES module and the CommonJS copy of this package know each other's abilities.
const RULEBOOK = Symbol.for('graphql-cancan.rulebook');

/** A record that is passed but missing is denied, so the arguments are counted. */
type Target<V extends Vocabulary, S> = [
  record?: RecordOf<V, S> | null | undefined,
  attribute?: AttributeOf<V, S> | undefined,
];

type AnyTarget = readonly [record?: object | null, attribute?: string];

/**
 * What one user may do. It never changes; `defineAbility` makes one.
 *
 * @example
 * ability.can('update', 'Post', post);
 * ability.can('read', 'User', user, 'email');
 */
export class Ability<V extends Vocabulary = Vocabulary> {
  readonly #rulebook: Rulebook;

  constructor(definition: Definition) {
    this.#rulebook = new Rulebook(definition);
    Object.freeze(this);
  }

  get [RULEBOOK](): Rulebook {
    return this.#rulebook;
  }

  /** For this record; with no record argument, `canSome`. Throws if a predicate is async. */
  can<S extends SubjectOf<V>>(action: ActionOf<V>, subject: S, ...target: Target<V, S>): boolean {
    return this.#decideNow(action, subject, target, decideForSome).allowed;
  }

  cannot<S extends SubjectOf<V>>(
    action: ActionOf<V>,
    subject: S,
    ...target: Target<V, S>
  ): boolean {
    return !this.can(action, subject, ...target);
  }

  /** `can`, waiting for async predicates. */
  async canAsync<S extends SubjectOf<V>>(
    action: ActionOf<V>,
    subject: S,
    ...target: Target<V, S>
  ): Promise<boolean> {
    return (await this.#decide(action, subject, target, decideForSome)).allowed;
  }

  /** For some record. Conditions are not consulted, so this is for menus, not for access. */
  canSome<S extends SubjectOf<V>>(
    action: ActionOf<V>,
    subject: S,
    attribute?: AttributeOf<V, S>,
  ): boolean {
    return decideForSome(this.#rulebook.clauses(action, subject, attribute)).allowed;
  }

  /** For every record: no condition could change the answer. */
  canAll<S extends SubjectOf<V>>(
    action: ActionOf<V>,
    subject: S,
    attribute?: AttributeOf<V, S>,
  ): boolean {
    return decideForAll(this.#rulebook.clauses(action, subject, attribute)).allowed;
  }

  /** Returns the record or throws `AccessDenied`. With no record argument it demands `canAll`. */
  authorize(action: ActionOf<V>, subject: SubjectOf<V>): undefined;
  authorize<S extends SubjectOf<V>, R extends RecordOf<V, S>>(
    action: ActionOf<V>,
    subject: S,
    record: R | null | undefined,
    attribute?: AttributeOf<V, S>,
  ): R;
  authorize(action: string, subject: string, ...target: AnyTarget): unknown {
    return demand(this.#decideNow(action, subject, target, decideForAll), action, subject, target);
  }

  /** `authorize`, waiting for async predicates. */
  authorizeAsync(action: ActionOf<V>, subject: SubjectOf<V>): Promise<undefined>;
  authorizeAsync<S extends SubjectOf<V>, R extends RecordOf<V, S>>(
    action: ActionOf<V>,
    subject: S,
    record: R | null | undefined,
    attribute?: AttributeOf<V, S>,
  ): Promise<R>;
  async authorizeAsync(action: string, subject: string, ...target: AnyTarget): Promise<unknown> {
    return demand(
      await this.#decide(action, subject, target, decideForAll),
      action,
      subject,
      target,
    );
  }

  /** What `can` answers for the same arguments, and why. */
  explain<S extends SubjectOf<V>>(
    action: ActionOf<V>,
    subject: S,
    ...target: Target<V, S>
  ): Explanation {
    const verdict = this.#decideNow(action, subject, target, decideForSome);
    const [record, attribute] = target;
    if (target.length > 0 && !record) {
      return {
        ...explainVerdict(verdict, [], [], false),
        message: 'Denied: the record is missing.',
      };
    }
    return explainVerdict(
      verdict,
      this.#rulebook.allClauses(action, subject),
      this.#rulebook.clauses(action, subject, attribute),
      !!record,
    );
  }

  /** Those of `attributes` that the action may touch on this record. */
  permittedAttributes<S extends SubjectOf<V>, A extends AttributeOf<V, S>>(
    action: ActionOf<V>,
    subject: S,
    record: RecordOf<V, S> | null | undefined,
    attributes: readonly A[],
  ): A[] {
    return attributes.filter((attribute) => this.can(action, subject, record, attribute));
  }

  /** A new record's initial values: the equalities that the `can` rules ask for. */
  attributesFor(action: ActionOf<V>, subject: SubjectOf<V>): Record<string, unknown> {
    return initialValues(this.#rulebook.clauses(action, subject));
  }

  /** The properties that conditions read, attribute rules' too. A relation counts as one. */
  requiredAttributes(action: ActionOf<V>, subject: SubjectOf<V>): string[] {
    return propertiesOf(
      this.#rulebook.allClauses(action, subject).map(({ condition }) => condition),
    );
  }

  /** The permitted records as one condition tree. */
  accessibleBy<S extends SubjectOf<V>>(
    action: ActionOf<V>,
    subject: S,
    attribute?: AttributeOf<V, S>,
  ): Condition {
    return snapshot(permittedBy(this.#rulebook.clauses(action, subject, attribute)));
  }

  /** A new ability in which the other's rules come later, and so win. */
  merge(other: Ability): Ability<V> {
    const rulebook =
      ownRulebook(other) ?? reject('The ability to merge', 'from defineAbility', other);
    return new Ability(mergeDefinitions(this.#rulebook.definition, rulebook.definition));
  }

  /** The form that `createAbility` reads. Throws if a rule has a predicate. */
  toJSON(): AbilityJSON {
    return definitionToJSON(this.#rulebook.definition);
  }

  #decide(
    action: string,
    subject: string,
    target: AnyTarget,
    withoutRecord: typeof decideForAll,
    onPromise?: typeof refusePromise,
  ): MaybePromise<Verdict> {
    const clauses = this.#rulebook.clauses(action, subject, target[1]);
    if (target.length === 0) return withoutRecord(clauses);
    const record = target[0];
    if (record === null || record === undefined) return NO_MATCH;
    assertRecord(record, subject);
    return decide(clauses, record, onPromise);
  }

  #decideNow(
    action: string,
    subject: string,
    target: AnyTarget,
    withoutRecord: typeof decideForAll,
  ): Verdict {
    // `refusePromise` throws before a promise can be returned.
    return this.#decide(action, subject, target, withoutRecord, refusePromise) as Verdict;
  }
}

/** The rules behind one of this library's abilities; `undefined` for anything else. */
export function ownRulebook(ability: unknown): Rulebook | undefined {
  return isObject(ability) ? (ability as Partial<Ability>)[RULEBOOK] : undefined;
}

function refusePromise(clause: Clause, promise: unknown): never {
  abandon(promise);
  return fail(
    `The predicate of ${clause.name()} returned a promise. Use canAsync or authorizeAsync.`,
  );
}

function demand(
  verdict: Verdict,
  action: string,
  subject: string,
  [record, attribute]: AnyTarget,
): unknown {
  if (verdict.allowed) return record;
  throw new AccessDenied({
    action,
    subject,
    attribute,
    record: record ?? undefined,
    reason: verdict.rule?.reason,
  });
}
