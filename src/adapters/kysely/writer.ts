import { expressionBuilder, sql, type RawBuilder, type SqlBool } from 'kysely';
import type { Filter } from '../filter/filter.js';
import { writeFilter } from '../sql/where.js';
import type { Dialect, Writer } from '../sql/writer.js';
import type { Tables } from './builder.js';
import type { Description } from './introspect.js';

type Sql = RawBuilder<unknown>;

export function kyselyWriter(dialect: Dialect): Writer<Sql, Description> {
  return {
    dialect,
    sql,
    raw: (text) => sql.raw(text),
    value: (value) => sql.val(value),
    id: (...names) => sql.id(...names),
    join: (parts, separator) => sql.join(parts, sql.raw(separator)),
    open: (table, alias) => ({
      row: (property) => sql.id(alias, property),
      // Built rather than raw, so that plugins such as `withSchema` see the table.
      select: (what, where) =>
        sql`${expressionBuilder<Tables, string>()
          .selectFrom(`${table.name} as ${alias}`)
          .select(Object.entries(what).map(([name, expression]) => expression.as(name)))
          .where(where.$castTo<SqlBool>())}`,
    }),
  };
}

export function toExpression(
  dialect: Dialect,
  filter: Filter<Description>,
  alias: string,
): RawBuilder<SqlBool> {
  return writeFilter(kyselyWriter(dialect), filter, (property) =>
    sql.id(alias, property),
  ).$castTo();
}
