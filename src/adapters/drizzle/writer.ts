import {
  aliasedTableColumn,
  Column,
  is,
  SQL,
  sql,
  StringChunk,
  type SQLChunk,
  type SQLWrapper,
} from 'drizzle-orm';
import type { Filter } from '../filter/filter.js';
import { writeFilter } from '../sql/where.js';
import type { Row, Writer } from '../sql/writer.js';
import { fieldName, internal, nameOf, type Entity, type Field } from './entities.js';
import type { Handle, SourceTable } from './tables.js';

export function drizzleWriter({ handle: { dialect } }: SourceTable): Writer<SQL, Handle> {
  return { dialect, sql, join, id, open, raw: (text) => sql.raw(text), value };
}

export function toSQL(table: SourceTable, filter: Filter<Handle>, row: Row<SQL>): SQL {
  return flat(writeFilter(drizzleWriter(table), filter, row));
}

/** The same SQL with no nesting, with its text joined up: Drizzle is slow over each chunk. */
function flat(tree: SQL): SQL {
  const chunks: SQLChunk[] = [];
  let text = '';
  const add = (chunk: SQLChunk): void => {
    if (chunk instanceof SQL) chunk.queryChunks.forEach(add);
    else if (chunk instanceof StringChunk) text += textIn(chunk);
    else {
      chunks.push(new StringChunk(text), chunk);
      text = '';
    }
  };
  add(tree);
  // In a selection, Drizzle would drop the table's name from a column at the top level.
  return new SQL([new SQL([...chunks, new StringChunk(text)])]);
}

/** The columns of the source's table, as `entity` names them: that table, or an alias of it. */
export function rowOf({ handle }: SourceTable, entity: Entity = handle.entity): Row<SQL> {
  const isPlain = entity === handle.entity && !internal(entity, 'ViewBaseConfig');
  return isPlain
    ? (property) => sql`${handle.fields.get(property)}`
    : rowAs(handle, nameOf(entity));
}

export function rowAs({ fields }: Handle, alias: string): Row<SQL> {
  return (property) => {
    const field = fields.get(property);
    if (!field) throw new TypeError(`"${alias}" has no column "${property}".`);
    return needsCasing(field)
      ? sealed(aliasedTableColumn(field, alias))
      : id(alias, fieldName(field));
  };
}

/** Drizzle's `and` adds no parentheses, so a raw `a or b` would escape it. */
export function both(filter: SQL, own: unknown): SQL {
  return own ? sql`${filter} and (${own})` : filter;
}

/** The raw text in some SQL, with a mark for each name and value. */
export function textOf(chunk: unknown): string {
  if (is(chunk, SQL.Aliased)) return textOf(chunk.sql);
  if (is(chunk, SQL)) return chunk.queryChunks.map(textOf).join('');
  return is(chunk, StringChunk) ? textIn(chunk) : '?';
}

/** Drizzle 0 keeps it as a list. */
function textIn({ value }: { readonly value: string | readonly string[] }): string {
  return typeof value === 'string' ? value : value.join('');
}

export function join(parts: readonly SQLWrapper[], separator: string): SQL {
  return sql.join([...parts], sql.raw(separator));
}

export function id(...names: string[]): SQL {
  return join(
    names.map((name) => sql.identifier(name)),
    '.',
  );
}

function value(bound: unknown): SQL {
  return sql`${sql.param(bound)}`;
}

const open: Writer<SQL, Handle>['open'] = ({ handle }, alias) => ({
  row: rowAs(handle, alias),
  select(what, where) {
    const list = Object.entries(what).map(([name, item]) => sql`${item} as ${id(name)}`);
    const only = handle.only?.(alias);
    return sql`(select ${join(list, ', ')} from ${id(...handle.path)} ${id(alias)} where ${both(where, only)})`;
  },
});

/** In Drizzle 0, only the database object knows the name of a column that was given none. */
function needsCasing(field: Field): field is Column {
  return is(field, Column) && field.keyAsName;
}

/** `findMany` would take every column that it can see in a filter for one of its own table. */
function sealed(column: Column): SQL {
  const wrapper: SQLWrapper = { getSQL: () => sql`${column}`, shouldOmitSQLParens: () => true };
  return sql`${wrapper}`;
}
