import { sql, type RawBuilder } from 'kysely';
import { isList, type Fields } from '../../support/values.js';
import type { ColumnType } from '../filter/column-type.js';
import type { Column } from '../filter/table.js';
import { columnType, type Reading } from '../sql/column-types.js';
import type { Dialect } from '../sql/writer.js';
import { selectBeside, storedName, type Builder, type StoredName } from './builder.js';
import { readingOf, samplesOf } from './samples.js';

export interface Description {
  readonly columns: ReadonlyMap<string, Column>;
  readonly primaryKey: readonly string[];
  /** The database's own name for each property. */
  readonly storedNames: ReadonlyMap<string, string>;
}

/** Kysely's types are gone at run time, so the database is asked, in two queries. */
export async function introspect(
  query: Builder,
  dialect: Dialect,
  table: string,
): Promise<Description> {
  const rows = await selectBeside(query, catalogOf(dialect, storedName(query, table))).execute();
  if (rows.length === 0) throw new TypeError(`The database has no table or view "${table}".`);

  // What comes back shows how the driver reads each type, and what plugins call each column.
  const numbered = rows.map(({ name }, index) => sql`${sql.lit(index)} as ${sql.id(String(name))}`);
  const [sample = {}] = await selectBeside(
    query,
    sql.join([...numbered, sql.raw(samplesOf(dialect))]),
  ).execute();
  const reading = readingOf(dialect, sample);
  const found = Object.entries(sample).flatMap(([property, index]) => {
    const row = property.startsWith('cancan') ? undefined : rows[Number(index)];
    return row ? { property, row } : [];
  });

  return {
    columns: new Map(
      found.map(({ property, row }) => [
        property,
        { property, type: typeOf(dialect, row, reading) },
      ]),
    ),
    primaryKey: found.filter(({ row }) => Number(row.keyed) > 0).map(({ property }) => property),
    storedNames: new Map(found.map(({ property, row }) => [property, String(row.name)])),
  };
}

function catalogOf(dialect: Dialect, { schema, name }: StoredName): RawBuilder<unknown> {
  switch (dialect) {
    case 'postgres':
      return sql`a.attname::text as name,
        case t.typtype when 'd' then format_type(t.typbasetype, t.typtypmod)
          else format_type(a.atttypid, a.atttypmod) end as type,
        coalesce(a.attnum = any(i.indkey), false)::int as keyed,
        (not coalesce(c.collisdeterministic, true) or t.typname = 'citext')::int as loose,
        (select json_agg(enumlabel) from pg_enum where enumtypid = t.oid) as labels
        from pg_attribute a
        join pg_type t on t.oid = a.atttypid
        left join pg_collation c on c.oid = a.attcollation
        left join pg_index i on i.indrelid = a.attrelid and i.indisprimary
        where a.attnum > 0 and not a.attisdropped and a.attrelid =
          to_regclass(concat_ws('.', quote_ident(${schema ?? null}), quote_ident(${name})))
        order by a.attnum`;
    case 'mysql':
      return sql`column_name as name, cast(column_type as char) as type, column_key = 'PRI' as keyed
        from information_schema.columns
        where table_schema = ${schema ?? sql`database()`} and table_name = ${name}
        order by ordinal_position`;
    case 'sqlite':
      return sql`name, type, pk as keyed
        from pragma_table_xinfo(${sql.join(schema ? [name, schema] : [name])}) where hidden <> 1`;
  }
}

function typeOf(dialect: Dialect, { type, loose, labels }: Fields, reading: Reading): ColumnType {
  if (isList(labels)) return { kind: 'text', isLoose: false, labels: labels.map(String) };
  const found = columnType(dialect, String(type), reading);
  if (Number(loose) !== 1 || String(type).endsWith(']')) return found;
  return { ...(found.kind === 'text' ? found : { kind: 'text' }), isLoose: true };
}
