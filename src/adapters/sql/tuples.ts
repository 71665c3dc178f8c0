import type { Tuples } from '../filter/keys.js';
import type { Table } from '../filter/table.js';
import { parameter, toArray, toJson } from './values.js';
import type { Writer } from './writer.js';

// These stand beside a query's own columns, and no plugin for letter case changes them.
export const PLACE = 'cancanplace';
export const keyName = (index: number): string => `cancankey${index}`;

// MySQL runs out of stack on a union of some thousands.
const LONGEST_UNION = 500;

/** A `select` of the tuples, as `keyName(0)` and so on, each with its index as `PLACE`. */
export function writeTuples<Sql, Handle>(
  writer: Writer<Sql, Handle>,
  table: Table<Handle>,
  { columns, rows }: Tuples,
): Sql {
  const { sql, id, raw, value, join } = writer;
  const each = (write: (property: string, index: number, name: Sql) => Sql): Sql =>
    join(
      columns.map(({ property }, index) => write(property, index, id(keyName(index)))),
      ', ',
    );
  // An empty selection from the table lends the keys its columns' types and collations.
  const { row, select } = writer.open(table, 'cancan_0');
  const place = id(PLACE);

  switch (writer.dialect) {
    case 'postgres': {
      const arrays = each((key, index) => {
        const values = value(toArray(rows.map((tuple) => tuple[index] ?? null)));
        return sql`coalesce(${values}, array${select({ key: row(key) }, sql`1 = 0`)})`;
      });
      const names = each((_key, _index, name) => name);
      return sql`select ${names}, cast(n as integer) - 1 as ${place} from unnest(${arrays}) with ordinality as t(${names}, n)`;
    }
    case 'mysql': {
      const names = Object.fromEntries(
        columns.map(({ property }, index) => [keyName(index), row(property)]),
      );
      const selects = rows.map((tuple, index) => {
        const keys = columns.map((column, at) => parameter(writer, { column }, tuple[at] ?? null));
        return sql`select ${join(keys, ', ')}, ${raw(String(index))}`;
      });
      const union = (parts: readonly Sql[]): Sql =>
        join([select({ ...names, [PLACE]: sql`0` }, sql`1 = 0`), ...parts], ' union all ');
      if (selects.length <= LONGEST_UNION) return union(selects);
      const nest = (part: Sql[]): Sql => sql`select * from (${union(part)}) as ${id('cancanpart')}`;
      return union(inParts(selects, LONGEST_UNION).map(nest));
    }
    case 'sqlite': {
      const json = rows.map(
        (tuple) => `[${tuple.map((key, at) => toJson(columns[at]?.type, key)).join()}]`,
      );
      const names = each(
        (_key, index, name) => sql`json_extract(value, ${raw(`'$[${index}]'`)}) as ${name}`,
      );
      return sql`select ${names}, key as ${place} from json_each(${value(`[${json.join()}]`)})`;
    }
  }
}

export function inParts<Item>(items: readonly Item[], size: number): Item[][] {
  const parts: Item[][] = [];
  for (let at = 0; at < items.length; at += size) parts.push(items.slice(at, at + size));
  return parts;
}
