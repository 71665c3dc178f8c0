import {
  getNamedType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isIntrospectionType,
  isObjectType,
  type GraphQLSchema,
  type GraphQLType,
} from 'graphql';
import { sortedBy } from '../../support/collections.js';

/**
 * A schema's names, each with its named type. They are listed under what holds them: `Post` for
 * its fields, `Query.posts` for its arguments, and `as Hit` for the members of `Hit`.
 */
export type Elements = Readonly<Record<string, Members>>;
type Members = Readonly<Record<string, string>>;

export function elementsOf(schema: GraphQLSchema): Elements {
  const found: [holder: string, members: Members][] = [];
  const add = (holder: string, members: readonly { name: string; type?: GraphQLType }[]): void => {
    const entries = sortedBy(members, ({ name }) => name).map(
      ({ name, type }) => [name, getNamedType(type)?.name ?? ''] as const,
    );
    found.push([holder, Object.fromEntries(entries)]);
  };
  for (const type of Object.values(schema.getTypeMap())) {
    if (isIntrospectionType(type)) continue;
    if (isAbstractType(type)) add(`as ${type.name}`, schema.getPossibleTypes(type));
    if (isEnumType(type)) add(type.name, type.getValues());
    if (isInputObjectType(type)) add(type.name, Object.values(type.getFields()));
    if (!isObjectType(type)) continue;
    const fields = Object.values(type.getFields());
    add(type.name, fields);
    for (const { name, args } of fields) if (args.length > 0) add(`${type.name}.${name}`, args);
  }
  return Object.fromEntries(sortedBy(found, ([holder]) => holder));
}

/** For a coordinate or the name of a row: its named type, or `undefined` if there is no such thing. */
export function typeAt(elements: Elements, name: string): string | undefined {
  const [first = '', second, ...rest] = name.match(/\w+/g) ?? [];
  const memberOf = (holder: string, member: string): string | undefined =>
    own(own(elements, holder), member);
  if (second === undefined)
    return (own(elements, first) ?? own(elements, `as ${first}`)) ? first : undefined;
  if (name.startsWith(`${first} as `)) return memberOf(name.slice(first.length + 1), first);
  if (rest.length === 0) return memberOf(first, second);
  return rest.reduce<string | undefined>(
    (holder, step) => (holder === undefined ? undefined : memberOf(holder, step)),
    `${first}.${second}`,
  );
}

/** The types with a row that may come as this type: itself, its members, or a connection's nodes. */
export function typesBehind(
  elements: Elements,
  typeName: string,
  hasRow: (name: string) => boolean,
): Set<string> {
  const types = new Set([typeName]);
  for (const type of types) {
    if (hasRow(type)) continue;
    for (const member of Object.keys(own(elements, `as ${type}`) ?? {})) types.add(member);
    for (const [field, returned] of Object.entries(own(elements, type) ?? {}))
      if (!hasRow(`${type}.${field}`)) types.add(returned);
  }
  return new Set([...types].filter(hasRow));
}

/** The row that speaks for an input, or a member of a union, that has no checks of its own. */
export function enclosingOf(name: string): string | undefined {
  const shorter = [
    name.replace(/: \w+\)$/, ':)'),
    name.replace(/\.\w+:\)$/, ':)'),
    name.replace(/\(\w+:\)$| as \w+$/, ''),
  ];
  return shorter.find((each) => each !== name);
}

function own<T>(table: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}
