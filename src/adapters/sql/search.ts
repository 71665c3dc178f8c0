import type { Search } from '../filter/filter.js';
import { exactText, unlessInDoubt } from './operand.js';
import { toArray } from './values.js';
import type { Syntax } from './writer.js';

export function writeSearch<Sql>(syntax: Syntax<Sql>, filter: Search, column: Sql): Sql {
  const { sql } = syntax;
  const found =
    filter.kind === 'has' ? writeHas(syntax, filter, column) : writePrefix(syntax, filter, column);
  const test = filter.negated ? sql`(${column} is not null and not ${found})` : found;
  return unlessInDoubt(syntax, filter, column, test);
}

/** Only PostgreSQL has a type for lists. */
function writeHas<Sql>(
  { sql, value }: Syntax<Sql>,
  { values }: Search & { kind: 'has' },
  column: Sql,
): Sql {
  const overlaps = sql`(${column} && ${value(toArray(values))})`;
  return values.includes(null)
    ? sql`(${overlaps} or exists (select 1 from unnest(${column}) as cancanitem where cancanitem is null))`
    : overlaps;
}

function writePrefix<Sql>(
  syntax: Syntax<Sql>,
  { column: { type }, value: prefix }: Search & { kind: 'startsWith' },
  column: Sql,
): Sql {
  const { sql, raw, value, dialect } = syntax;
  // Its `like` ignores letter case.
  if (dialect === 'sqlite') {
    return sql`(substr(${column}, 1, ${raw(String(Array.from(prefix).length))}) = ${value(prefix)})`;
  }
  const isExact = dialect === 'postgres' && type.kind === 'text' && !type.isLoose && !type.labels;
  const pattern = value(`${prefix.replace(/[!%_]/g, '!$&')}%`);
  return sql`(${isExact ? column : exactText(syntax, column)} like ${pattern} escape '!')`;
}
