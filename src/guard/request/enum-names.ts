import { getNamedType, isEnumType, type GraphQLSchema, type GraphQLType } from 'graphql';
import type { Clause } from '../../ability/clause.js';
import type { Authority } from '../../ability/foreign/authority.js';
import type { Plan } from '../../plan/plan.js';
import { fieldsOf } from '../../plan/shapes.js';
import { memoize } from '../../support/collections.js';
import { fail, isList, isObject, isPlainObject, type Fields } from '../../support/values.js';

type Clauses = Authority['clauses'];
type Members = readonly { readonly name: string; readonly type: GraphQLType }[];

/** An enum value that a condition spells by its name, where records hold something else. */
interface Misspelt {
  readonly path: readonly string[];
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

  const membersOf = memoize((subject: string): Members => {
    const [typeName = '', fieldName = ''] = subject.split('.');
    const root = schema.getType(typeName);
    if (root && fieldName) return fieldsOf(root)[fieldName]?.args ?? [];
    const types = [...plan.types.values()].filter(({ subjects }) => subjects.includes(subject));
    return types.flatMap(({ name }) => membersIn(schema.getType(name)));
  });
  return (clauses) => (action, subject, attribute) =>
    clauses(action, subject, attribute).map((clause) => {
      const found = misspeltIn(clause.rule?.conditions, !clause.allowed, membersOf(subject), []);
      return found.length > 0 ? refusing(clause, found) : clause;
    });
}

function membersIn(type: GraphQLType | undefined): Members {
  const named = getNamedType(type);
  return named && 'getFields' in named ? Object.values<Members[0]>(named.getFields()) : [];
}

/** `denies`: a match here counts against the record. `at` is an object's members, or a type. */
function misspeltIn(
  condition: unknown,
  denies: boolean,
  at: Members | GraphQLType | undefined,
  path: readonly string[],
): Misspelt[] {
  if (!at) return [];
  if (isList(condition)) return condition.flatMap((each) => misspeltIn(each, denies, at, path));
  if (isPlainObject(condition)) {
    return Object.entries(condition).flatMap(([key, inner]) => {
      if (key.startsWith('$'))
        return misspeltIn(inner, denies !== NEGATIONS.includes(key), at, path);
      const [name = '', ...rest] = key.split('.');
      const member = ('length' in at ? at : membersIn(at)).find((each) => each.name === name);
      const within = rest.length > 0 ? { [rest.join('.')]: inner } : inner;
      return misspeltIn(within, denies, member?.type, [...path, name]);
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

function holds(held: unknown, path: readonly string[], value: unknown): boolean {
  const [name, ...rest] = path;
  if (isList(held)) return held.some((each) => holds(each, path, value));
  return name === undefined ? held === value : isObject(held) && holds(held[name], rest, value);
}
