import type { FindOptions, Source } from '../../source/source.js';
import type { Fields } from '../../support/values.js';
import { among, type Equal } from './equality.js';
import { allOf, anyOf, type Filter } from './filter.js';
import { equalKey, loosely, pairedKey } from './keys.js';
import { columnOf, type Column, type Table } from './table.js';

/** The keys given to `find`, less those that no row could have. */
export interface Keys {
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Equal[])[];
}

export function readKeys(table: Table, keys: readonly Fields[], options: FindOptions = {}): Keys {
  const properties = Object.keys(keys[0] ?? {});
  const refuse = (why: string): never => {
    throw new TypeError(`Cannot load by "${properties.join('", "')}": ${why}.`);
  };
  if (keys.length > 0 && properties.length === 0) refuse('a key needs a property');
  const columns = properties.map((property) => {
    const column = columnOf(table, property, refuse);
    if (column.type.kind === 'opaque') refuse(`the column holds ${column.type.name}. Add a loader`);
    return options.withDeleted ? loosely(column) : column;
  });
  const equal = options.withDeleted ? pairedKey : equalKey;
  const rows = keys.map((key) => {
    if (Object.keys(key).length !== columns.length) refuse('the keys name different properties');
    return columns.map((column) => equal(column, key[column.property]) ?? {});
  });
  return { columns, rows: rows.filter((row) => row.every(({ value }) => value !== undefined)) };
}

/** The rows that have one of the keys. */
export function keysFilter({ columns, rows }: Keys): Filter<never> {
  const holds = (column: Column, equals: readonly Equal[]): Filter<never> =>
    among({ column, inDoubt: false }, equals, false);
  const [first, second] = columns;
  if (first && !second) return holds(first, rows.flat());
  return anyOf(
    rows.map((row) => allOf(columns.map((column, at) => holds(column, row.slice(at, at + 1))))),
  );
}

/** The members of a source that follow from its `find` and from how it was given its database. */
export function finding<Context>(
  name: string,
  db: unknown,
  find: NonNullable<Source<Context>['find']>,
): Pick<Required<Source<Context>>, 'find' | 'load'> & Pick<Source, 'cannotTransact'> {
  return {
    find,
    load: (keys, context, { by }) =>
      find(
        keys.map((key) => ({ [by]: key })),
        context,
      ),
    cannotTransact:
      typeof db === 'function'
        ? undefined
        : `it is tied to one connection. Give ${name} a function of the context, as in ${name}((context) => context.db, …)`,
  };
}
