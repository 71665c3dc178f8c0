import { getNamedType, isEnumType, type GraphQLSchema, type GraphQLType } from 'graphql';
import type { Clause } from '../../ability/clause.js';
import type { Authority } from '../../ability/foreign/authority.js';
import type { Plan } from '../../plan/plan.js';
import { unique } from '../../support/collections.js';
import { fail, isList, isObject, isPlainObject, type Fields } from '../../support/values.js';
import { membersIn, subjectMembers, type Members } from './subject-members.js';

type Clauses = Authority['clauses'];
type Path = readonly string[];

/** Searches the rules that a `$can` asks. */
type Follow = (question: readonly string[], denies: boolean, path: Path) => Misspelt[];

/** An enum value that a condition spells by its name, where records hold something else. */
interface Misspelt {
  readonly path: Path;
  readonly name: string;
  readonly value: unknown;
}

const NEGATIONS = ['$not', '$ne', '$nin', '$nor'];

/**
 * Resolvers and rules see an enum's internal values, so a rule that denies one by its name would
 * deny nothing. Such a rule fails on the records that it was meant for.
 */
export function refusingEnumNames(
  schema: GraphQLSchema,
  plan: Plan,
): ((clauses: Clauses) => Clauses) | undefined {
  const isRespelt = Object.values(schema.getTypeMap()).some(
    (type) => isEnumType(type) && type.getValues().some(({ name, value }) => value !== name),
  );
  if (!isRespelt) return undefined;

  const membersOf = subjectMembers(schema, plan);
  return (clauses) => {
    const inRule = (clause: Clause, denies: boolean, at: Members, path: Path): Misspelt[] =>
      misspeltIn(clause.rule?.conditions, denies === clause.allowed, at, path, inRules);
    const inRules: Follow = ([action = '', subject = ''], denies, path) =>
      clauses(action, subject).flatMap((each) =>
        inRule(each, denies, membersOf(action, subject), path),
      );
    return (action, subject, attribute) => {
      const members = membersOf(action, subject);
      return clauses(action, subject, attribute).map((clause) => {
        const found = inRule(clause, false, members, []);
        return found.length > 0 ? refusing(clause, found) : clause;
      });
    };
  };
}

/** `denies`: a match here counts against the record. `at` is an object's members, or a type. */
function misspeltIn(
  condition: unknown,
  denies: boolean,
  at: Members | GraphQLType,
  path: Path,
  follow: Follow,
): Misspelt[] {
  if (isList(condition))
    return condition.flatMap((each) => misspeltIn(each, denies, at, path, follow));
  if (isPlainObject(condition)) {
    return Object.entries(condition).flatMap(([key, inner]) => {
      if (key === '$can' && isList(inner)) return follow(inner.map(String), denies, path);
      if (key.startsWith('$'))
        return misspeltIn(inner, denies !== NEGATIONS.includes(key), at, path, follow);
      const [name = '', ...rest] = key.split('.');
      const members = ('length' in at ? at : membersIn(at)).filter((each) => each.name === name);
      const within = rest.length > 0 ? { [rest.join('.')]: inner } : inner;
      // A relation that the schema lacks may still lead to a `$can`.
      const types = members.length > 0 ? unique(members.map(({ type }) => type)) : [[]];
      return types.flatMap((type) => misspeltIn(within, denies, type, [...path, name], follow));
    });
  }
  const type = denies && !('length' in at) && getNamedType(at);
  const values = isEnumType(type) ? type.getValues() : [];
  const meant = values.find(({ name }) => name === condition);
  const isInternal = values.some(({ value }) => value === condition);
  return meant && !isInternal ? [{ path, name: meant.name, value: meant.value }] : [];
}

function refusing(clause: Clause, found: readonly Misspelt[]): Clause {
  const test = (record: object): unknown => {
    for (const { path, name, value } of found.filter((each) =>
      holds(record, each.path, each.value),
    )) {
      fail(
        `Cannot check "${path.join('.')}" for ${clause.name()}: "${name}" is an enum value's name. ` +
          `Rules see its internal value, so write ${JSON.stringify(value)}.`,
      );
    }
    return clause.matches(record as Fields);
  };
  // As a predicate, so that no database answers for it.
  return { ...clause, condition: { kind: 'predicate', test }, matches: test };
}

function holds(held: unknown, path: Path, value: unknown): boolean {
  const [name, ...rest] = path;
  if (isList(held)) return held.some((each) => holds(each, path, value));
  return name === undefined ? held === value : isObject(held) && holds(held[name], rest, value);
}
