import type { Filter } from '../filter/filter.js';
import type { Hop } from '../filter/table.js';
import { writeComparison } from './comparison.js';
import { writeSearch } from './search.js';
import { writeUnreadable } from './unreadable.js';
import type { Row, Syntax, Writer } from './writer.js';

/** The filter as SQL that is true or false of `row`, and can stand beside `and` or `or`. */
export function writeFilter<Sql, Handle>(
  writer: Writer<Sql, Handle>,
  filter: Filter<Handle>,
  row: Row<Sql>,
  depth = 1,
  isNegated = false,
): Sql {
  const { sql } = writer;
  if (typeof filter === 'boolean') return filter ? sql`1 = 1` : sql`1 = 0`;
  switch (filter.kind) {
    case 'and':
    case 'or': {
      const parts = filter.filters.map((part) => writeFilter(writer, part, row, depth, isNegated));
      return group(writer, parts, ` ${filter.kind} `);
    }
    case 'null': {
      const column = row(filter.column.property);
      return filter.negated ? sql`${column} is not null` : sql`${column} is null`;
    }
    case 'exists': {
      const { through, target } = filter.relation;
      const denies = isNegated !== filter.negated;
      const toTarget = (from: Row<Sql>): Sql =>
        exists(writer, target, from, `cancan_${depth}`, denies, (related) =>
          writeFilter(writer, filter.filter, related, depth + 1, denies),
        );
      const found = through
        ? exists(writer, through, row, `cancan_${depth}_through`, denies, toTarget)
        : toTarget(row);
      return filter.negated ? sql`not ${found}` : found;
    }
    case 'has':
    case 'startsWith':
      return writeSearch(writer, filter, row(filter.column.property));
    case 'unreadable':
      return writeUnreadable(writer, filter);
    default:
      return writeComparison(writer, filter, row(filter.column.property));
  }
}

function exists<Sql, Handle>(
  writer: Writer<Sql, Handle>,
  { table, from, to }: Hop<Handle>,
  outer: Row<Sql>,
  alias: string,
  denies: boolean,
  matches: (row: Row<Sql>) => Sql,
): Sql {
  const { sql, join } = writer;
  const { row, select } = writer.open(table, alias, denies);
  const keys = to.map((key, index) => sql`${row(key)} = ${outer(from[index] ?? '')}`);
  return sql`exists ${select({ found: sql`1` }, join([...keys, matches(row)], ' and '))}`;
}

// SQLite counts each `or` in a run as a level, and stops at 1,000.
const LONGEST_RUN = 64;

export function group<Sql>(syntax: Syntax<Sql>, parts: readonly Sql[], operator: string): Sql {
  if (parts.length <= LONGEST_RUN) return syntax.sql`(${syntax.join(parts, operator)})`;
  const half = Math.ceil(parts.length / 2);
  const halves = [parts.slice(0, half), parts.slice(half)];
  return group(
    syntax,
    halves.map((each) => group(syntax, each, operator)),
    operator,
  );
}
