import type { Tuples } from '../filter/keys.js';
import type { Table } from '../filter/table.js';
import { parameter, toArray, toJson } from './values.js';
import type { Writer } from './writer.js';

// These stand beside a query's own columns, and no plugin for letter case changes them.
export const PLACE = 'cancanplace';
export const keyName = (index: number): string => `cancankey${index}`;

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
      return join([select({ ...names, [PLACE]: sql`0` }, sql`1 = 0`), ...selects], ' union all ');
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
