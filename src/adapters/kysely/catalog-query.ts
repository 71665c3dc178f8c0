import { sql, type RawBuilder } from 'kysely';
import type { Dialect } from '../sql/writer.js';
import type { StoredName } from './builder.js';
import { quote } from './writer.js';

/** Of a column in each catalog: what changes with its type, and not from one schema to another. */
export const STAMPS = {
  postgres: `concat_ws(' ', t.typname, a.atttypmod, c.collisdeterministic)`,
  mysql: `coalesce(concat(cast(data_type as char), ' ', character_set_name), cast(column_type as char))`,
  sqlite: 'type',
};

export const POSTGRES_COLUMNS = `pg_attribute a
  join pg_type t on t.oid = a.atttypid
  left join pg_collation c on c.oid = a.attcollation`;

export function qualified(dialect: Dialect, { schema, name }: StoredName): string {
  return (schema ? `${quote(dialect, schema)}.` : '') + quote(dialect, name);
}

/** What follows `select` to list the columns of these tables, each with its table's index. */
export function catalogQuery(dialect: Dialect, tables: readonly StoredName[]): RawBuilder<unknown> {
  const stamp = sql.raw(STAMPS[dialect]);
  if (dialect === 'postgres') {
    const wanted = tables.map((table, at) => sql`(${sql.lit(at)}, ${qualified(dialect, table)})`);
    return sql`w.owner, a.attname::text as name, ${stamp} as stamp,
      case t.typtype when 'd' then format_type(t.typbasetype, t.typtypmod)
        else format_type(a.atttypid, a.atttypmod) end as type,
      coalesce(a.attnum = any(i.indkey), false)::int as keyed,
      (not coalesce(c.collisdeterministic, true) or t.typname = 'citext')::int as loose,
      (select json_agg(enumlabel order by enumsortorder) from pg_enum where enumtypid = t.oid) as labels,
      current_setting('server_encoding') as encoding,
      case when t.typnamespace = 'pg_catalog'::regnamespace
        and coalesce(c.collnamespace, t.typnamespace) = t.typnamespace
        then format_type(t.oid, case t.typname when 'numeric' then a.atttypmod else -1 end)
          || coalesce(' collate ' || quote_ident(nullif(c.collname, 'default')), '') end as builtin
      from ${sql.raw(POSTGRES_COLUMNS)}
      join (values ${sql.join(wanted)}) w (owner, name) on a.attrelid = to_regclass(w.name)
      left join pg_index i on i.indrelid = a.attrelid and i.indisprimary
      where a.attnum > 0 and not a.attisdropped
      order by a.attnum, w.owner`;
  }
  const selects = tables.map(({ schema, name }, at) =>
    dialect === 'mysql'
      ? sql`${sql.lit(at)} as owner, column_name as name, ${stamp} as stamp,
          cast(column_type as char) as type, column_key = 'PRI' as keyed,
          character_set_name as encoding, ordinal_position as place
          from information_schema.columns
          where table_schema = ${schema ?? sql`database()`} and table_name = ${name}`
      : sql`${sql.lit(at)} as owner, name, ${stamp} as stamp, type, pk as keyed, cid as place
          from pragma_table_xinfo(${sql.join(schema ? [name, schema] : [name])}) where hidden <> 1`,
  );
  return sql`${sql.join(selects, sql` union all select `)} order by place, owner`;
}
