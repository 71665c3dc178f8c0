import type { Fields } from '../../support/values.js';
import { allOf, nodesOf, type Comparison, type Filter } from '../filter/filter.js';
import type { Tuples } from '../filter/keys.js';
import type { Column } from '../filter/table.js';
import { has, startsWith, toInput } from './search.js';
import type { Handle, PrismaTable } from './tables.js';

/**
 * The filter as a `where`. Prisma negates with SQL's `not`, so a filter that `mayBeNegated` is
 * written never to be unknown for a null.
 *
 * Prisma splits a query with too many values in one list and joins the results, which lets every
 * row past a `none`. It never splits one that has a `notIn` outside of its relations, so a filter
 * with a list gets an empty one.
 */
export function toWhere(
  filter: Filter<Handle>,
  table: PrismaTable,
  mayBeNegated = false,
): { AND: Fields[] } {
  const count = countValues(filter);
  if (count > table.handle.maxValues) throw tooManyValues(table, `${count} values`);
  const parts = typeof filter !== 'boolean' && filter.kind === 'and' ? filter.filters : [filter];
  const AND = parts.map((part) => write(part, table, mayBeNegated));
  const hasList = nodesOf(filter).some((node) => 'values' in node && node.values.length > 1);
  return { AND: hasList ? [...AND, constant(true, table)] : AND };
}

export function tooManyValues({ name, handle }: PrismaTable, values: string): TypeError {
  return new TypeError(
    `Cannot filter "${name}" by ${values}: Prisma takes ${handle.maxValues} on this database. ` +
      'Keep the ids in a table, and filter by a relation to it.',
  );
}

/** Wider than needed for a composite key. The rows that come back are paired exactly. */
export function hasKey(columns: readonly Column[], keys: Tuples['rows']): Filter<never> {
  return allOf(
    columns.map((column, index): Filter<never> => {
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

function write(filter: Filter<Handle>, table: PrismaTable, mayBeNegated: boolean): Fields {
  const writeEach = (part: Filter<Handle>): Fields => write(part, table, mayBeNegated);
  if (typeof filter === 'boolean') return constant(filter, table);
  switch (filter.kind) {
    case 'and':
    case 'or':
      return {
        [filter.kind.toUpperCase()]: filter.filters.map(writeEach),
      };
    case 'null':
      return { [filter.column.property]: filter.negated ? { not: null } : null };
    case 'exists': {
      const { property, isMany, target } = filter.relation;
      const [found, missing] = isMany ? ['some', 'none'] : ['is', 'isNot'];
      return {
        [property]: {
          [filter.negated ? missing : found]: write(
            filter.filter,
            target.table,
            mayBeNegated || filter.negated,
          ),
        },
      };
    }
    case 'has':
      return has(filter);
    case 'startsWith':
      return startsWith(filter, table.handle.dialect, writeEach);
    case 'unreadable':
      return constant(false, table);
    default:
      return compare(filter, table, mayBeNegated);
  }
}

/** Prisma drops `{}` and `{ OR: [] }` from some places, so a constant must be a real comparison. */
function constant(answer: boolean, table: PrismaTable): Fields {
  const [key] = table.primaryKey;
  const takesList = ({ type }: Column): boolean =>
    type.kind !== 'opaque' && type.kind !== 'boolean';
  const property = [...table.columns.values()].find(takesList)?.property ?? key ?? '';
  return { [property]: answer ? { notIn: [] } : { in: [] } };
}

function compare(filter: Comparison, table: PrismaTable, mayBeNegated: boolean): Fields {
  const { column } = filter;
  const test = (operators: Fields): Fields => ({
    [column.property]: mayBeNegated && !column.isRequired ? { ...operators, not: null } : operators,
  });
  if (filter.kind !== 'in') return test({ [filter.kind]: toInput(column.type, filter.value) });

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
  const inputs = values.map((value) => toInput(type, value));
  // Prisma reads an empty `notIn` as true, even of a null.
  if (filter.negated && inputs.length === 0) {
    return column.isRequired ? constant(true, table) : { [column.property]: { not: null } };
  }
  if (filter.negated) return test({ notIn: inputs });
  return test(inputs.length === 1 ? { equals: inputs[0] } : { in: inputs });
}
