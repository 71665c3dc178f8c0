import type { Unreadable } from '../filter/filter.js';
import { comparable } from './operand.js';
import type { Writer } from './writer.js';

/** SQLite's. It has no expression that raises an error, but it quotes a bad JSON path in one. */
export function writeUnreadable<Sql, Handle>(
  writer: Writer<Sql, Handle>,
  filter: Unreadable<Handle>,
): Sql {
  const { sql, raw, value } = writer;
  const { row, select } = writer.open(filter.table, 'cancan_dates');
  const column = row(filter.column.property);
  const some = (where: Sql): Sql => sql`exists ${select({ found: sql`1` }, where)}`;
  const like = (shape: string): Sql =>
    sql`${column} glob ${raw(`'${shape.replaceAll('#', '[0-9]')}'`)}`;

  const day = like(filter.reading === 'instant' ? '####-##-##*' : '####-##-## *');
  const isNumber = sql`typeof(${column}) in ('integer', 'real') or (${like('#########*')} and not ${like('*[^0-9.]*')})`;
  const isReadable = comparable(writer, filter, column) ?? sql`1 = 1`;
  return sql`(select case when ${some(isReadable)} then null when ${some(sql`${day} or ${isNumber}`)} then json_extract('{}', ${value(filter.message)}) end) is not null`;
}
