import type { Fields } from '../../support/values.js';
import { allOf, nodesOf, type Comparison, type Filter, type Stored } from '../filter/filter.js';
import type { Tuples } from '../filter/keys.js';
import type { Column, Table } from '../filter/table.js';
import type { PrismaTable } from './tables.js';

/**
 * The filter as a `where`. Prisma splits a query with too many values in one list and joins the
 * results, which lets every row past a `none`. It never splits one that has a `notIn` outside of
 * its relations, so each filter gets an empty one.
 */
export function toWhere(filter: Filter, table: PrismaTable): { AND: Fields[] } {
  const count = countValues(filter);
  if (count > table.handle.maxValues) throw tooManyValues(table, `${count} values`);
  return { AND: [write(filter, table), constant(true, table)] };
}

export function tooManyValues({ name, handle }: PrismaTable, values: string): TypeError {
  return new TypeError(
    `Cannot filter "${name}" by ${values}: Prisma takes ${handle.maxValues} on this database. ` +
      'Keep the ids in a table, and filter by a relation to it.',
  );
}

/** Wider than needed for a composite key. The rows that come back are paired exactly. */
export function hasKey(columns: readonly Column[], keys: Tuples['rows']): Filter {
  return allOf(
    columns.map((column, index): Filter => {
      const values = [...new Set(keys.flatMap((key) => key[index] ?? []))];
      return { kind: 'in', column, values, negated: false, inDoubt: false };
    }),
  );
}

export function countValues(filter: Filter): number {
  return nodesOf(filter).reduce(
    (count, node) => count + ('values' in node ? node.values.length : Number('value' in node)),
    0,
  );
}

/** It is never unknown for a null, since Prisma negates with SQL's `not`. */
function write(filter: Filter, table: Table): Fields {
  if (typeof filter === 'boolean') return constant(filter, table);
  switch (filter.kind) {
    case 'and':
    case 'or':
      return { [filter.kind.toUpperCase()]: filter.filters.map((part) => write(part, table)) };
    case 'null':
      return { [filter.column.property]: filter.negated ? { not: null } : null };
    case 'exists': {
      const { property, isMany, target } = filter.relation;
      const [found, missing] = isMany ? ['some', 'none'] : ['is', 'isNot'];
      return {
        [property]: { [filter.negated ? missing : found]: write(filter.filter, target.table) },
      };
    }
    case 'has':
    case 'startsWith':
      return filter.refuse(`Prisma cannot express $${filter.kind} exactly`);
    case 'unreadable':
      return constant(false, table);
    default:
      return compare(filter, table);
  }
}

/** Prisma drops `{}` and `{ OR: [] }` from some places, so a constant must be a real comparison. */
function constant(answer: boolean, table: Table): Fields {
  const [key] = table.primaryKey;
  const takesList = ({ type }: Column): boolean =>
    type.kind !== 'opaque' && type.kind !== 'boolean';
  const property = [...table.columns.values()].find(takesList)?.property ?? key ?? '';
  return { [property]: answer ? { notIn: [] } : { in: [] } };
}

function compare(filter: Comparison, table: Table): Fields {
  const { column } = filter;
  const test = (operators: Fields): Fields => ({
    [column.property]: column.isRequired ? operators : { ...operators, not: null },
  });
  if (filter.kind !== 'in') return test({ [filter.kind]: toInput(column, filter.value) });

  const { type } = column;
  if (type.kind === 'boolean') {
    const [only, other] = [true, false].filter(
      (each) => filter.values.includes(each) !== filter.negated,
    );
    if (only === undefined) return constant(false, table);
    return other === undefined
      ? test({ equals: only })
      : { OR: [test({ equals: only }), test({ equals: other })] };
  }
  // Prisma cannot read a label that its schema lacks, so no row that it returns has one.
  const labels = type.kind === 'text' ? type.labels : undefined;
  const values = labels ? labels.filter((label) => filter.values.includes(label)) : filter.values;
  return test({ [filter.negated ? 'notIn' : 'in']: values.map((value) => toInput(column, value)) });
}

function toInput({ type }: Column, value: Stored): unknown {
  if (type.kind !== 'fixed' || typeof value !== 'string') return value;
  return type.isDecimal ? value : BigInt(value);
}
