import { permittedBy, type Clause } from '../ability/clause.js';
import type { Condition } from '../ability/conditions/condition.js';
import { authorityOf } from '../ability/foreign/authority-of.js';
import type { Rule } from '../ability/rule.js';
import { messageOf } from '../plan/message-of.js';
import type { Check } from '../plan/plan.js';
import { memoize, unique } from '../support/collections.js';
import { runSteps, wait, type Steps } from '../support/steps.js';
import { allRequirements, type Audited } from './audited.js';
import { rulesOf } from './rules-of.js';
import { speltOut } from './spelt-out.js';

/** Stands for every attribute that no rule lists. */
export const ANY_OTHER = '\0';

/** One named ability's answers, which come from the same authority as the guard's. */
export interface Role {
  readonly name: string;
  readonly ability: unknown;
  /** The records that pass the check, and the reasons of the rules that refuse the others. */
  readonly permitted: (check: Check) => Permitted;
  readonly clauses: (check: Check) => readonly Clause[];
  /** Whether a `cannot` names the check's attribute. */
  readonly isNamedByCannot: (check: Check) => boolean;
  readonly attributesOf: (check: Check) => Attributes;
  /** For the checks that the guard may have to make with no record. */
  readonly withoutRecord: ReadonlyMap<Check, { readonly some: boolean; readonly all: boolean }>;
}

interface Attributes {
  /** Those that have other rules than `ANY_OTHER`. */
  readonly listed: readonly string[];
  /** Those, and `ANY_OTHER`, that have other rules than the record as a whole. */
  readonly narrowed: readonly string[];
}

interface Permitted {
  readonly condition: Condition;
  readonly reasons: readonly string[];
  /** The same records, as the rules spell them out. */
  readonly rules: Condition;
  /** Where rules deny paths within the attribute: for a request that selects none, or that one. */
  readonly selecting?: { readonly none: Permitted; readonly paths: ReadonlyMap<string, Permitted> };
}

export async function consult(name: string, ability: unknown, audited: Audited): Promise<Role> {
  return runSteps(consulting(name, ability, audited));
}

/** Only a custom ability can make it wait. */
export function* consulting(name: string, ability: unknown, { fields }: Audited): Steps<Role> {
  const checks = fields
    .flatMap(allRequirements)
    .filter(({ on }) => on === 'subject' || on === 'loaded')
    .map(({ check }) => check);
  try {
    const authority = authorityOf(ability);
    const withoutRecord = new Map<Check, { some: boolean; all: boolean }>();
    for (const check of new Set(checks)) {
      const { action, subject, attribute } = check;
      const some = yield* wait(authority.forSome(action, subject, attribute));
      const all = yield* wait(authority.forAll(action, subject, attribute));
      withoutRecord.set(check, { some: some.allowed, all: all.allowed });
    }
    // From the clauses that judge each record: a custom ability's `scope` is only its own claim.
    const known = new Map<readonly Clause[], Permitted>();
    const clausesOf = ({ action, subject, attribute }: Check): readonly Clause[] =>
      authority.clauses(action, subject, attribute);
    const isNamedByCannot = memoize((check: Check) => {
      const general = new Set(clausesOf({ ...check, attribute: undefined }));
      return clausesOf(check).some((clause) => !clause.allowed && !general.has(clause));
    });
    const permitted = memoize((check: Check) => {
      const clauses = clausesOf(check);
      const answer = known.get(clauses) ?? byPaths(clauses, ability, check);
      known.set(clauses, answer);
      return answer;
    });
    const attributesOf = memoize((check: Check) =>
      attributesIn(ability, (attribute) => clausesOf({ ...check, attribute })),
    );
    return {
      name,
      ability,
      permitted,
      clauses: clausesOf,
      isNamedByCannot,
      attributesOf,
      withoutRecord,
    };
  } catch (cause) {
    throw new Error(`Cannot consult the ability "${name}": ${messageOf(cause)}`, { cause });
  }
}

function attributesIn(
  ability: unknown,
  clausesOn: (attribute?: string) => readonly Clause[],
): Attributes {
  const unlike = (others: readonly Clause[]) => (attribute: string) => {
    const own = clausesOn(attribute);
    return own.length !== others.length || own.some((clause, at) => clause !== others[at]);
  };
  // A `cannot` may name one within a path, or after its subject.
  const names = rulesOf(ability)
    .flatMap(({ subjects, attributes = [] }) => [...subjects, ...attributes])
    .flatMap((name) => name.match(/[^.[,\s]+/g) ?? []);
  const listed = unique(names)
    .filter(unlike(clausesOn(ANY_OTHER)))
    .toSorted();
  return { listed, narrowed: [...listed, ANY_OTHER].filter(unlike(clausesOn())) };
}

function byPaths(clauses: readonly Clause[], ability: unknown, check: Check): Permitted {
  const whole = permittedIn(clauses, ability, check);
  const pathOf = ({ part }: Clause): string | undefined =>
    part && [check.attribute, ...part].join('.');
  const paths = clauses.flatMap((clause) => pathOf(clause) ?? []);
  if (paths.length === 0) return whole;
  const selecting = (path?: string): Permitted =>
    permittedIn(
      clauses.filter((clause) => !clause.part || pathOf(clause) === path),
      ability,
      check,
    );
  return {
    ...whole,
    selecting: { none: selecting(), paths: new Map(paths.map((path) => [path, selecting(path)])) },
  };
}

function permittedIn(clauses: readonly Clause[], ability: unknown, check: Check): Permitted {
  const last = clauses.findIndex(({ condition }) => condition.kind === 'always');
  const deciding = last < 0 ? clauses : clauses.slice(0, last + 1);
  // Without its number, so that adding one rule does not change the words of the others.
  const renamed = deciding.map((clause) => {
    const { rule } = clause;
    return rule ? { ...clause, name: () => `"${ruleInWords(rule)}"` } : clause;
  });
  return {
    condition: permittedBy(renamed),
    reasons: deciding.flatMap(({ allowed, rule }) => (!allowed && rule?.reason) || []),
    rules: speltOut(deciding, ability, check),
  };
}

export function ruleInWords({ effect, actions, subjects, attributes = [] }: Rule): string {
  const listed = attributes.length > 0 ? ` (${attributes.join(', ')})` : '';
  return `${effect} ${actions.join('/')} ${subjects.join('/')}${listed}`;
}
