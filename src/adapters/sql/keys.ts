import { anyOf, type Stored } from '../filter/filter.js';
import { keysFilter, type Keys } from '../filter/find.js';
import { isKeyType } from '../filter/keys.js';
import type { Table } from '../filter/table.js';
import { inParts, keyName, writeTuples } from './tuples.js';
import { parameter } from './values.js';
import { group, writeFilter } from './where.js';
import type { Row, Writer } from './writer.js';

// MariaDB turns a longer list into a join, which reads and locks rows in the list's order.
const LONGEST_MYSQL_LIST = 900;

/** True of the rows that have one of the keys, however many there are. */
export function writeKeys<Sql, Handle>(
  writer: Writer<Sql, Handle>,
  table: Table<Handle>,
  keys: Keys,
  row: Row<Sql>,
): Sql {
  const { sql, id, join, dialect } = writer;
  const { columns } = keys;
  const size = dialect === 'mysql' ? Math.floor(LONGEST_MYSQL_LIST / columns.length) : Infinity;
  const isPlain =
    columns.every((column) => isKeyType(column) && !('labels' in column.type)) &&
    keys.rows.every((equals) => equals.every(({ reading }) => !reading));
  if (columns.length === 1 || keys.rows.length === 1 || !isPlain) {
    const filters = inParts(keys.rows, size).map((rows) => keysFilter({ columns, rows }));
    return writeFilter(writer, anyOf(filters), row);
  }

  const list = (parts: readonly Sql[]): Sql => join(parts, ', ');
  const own = sql`(${list(columns.map(({ property }) => row(property)))})`;
  const rows = keys.rows.map((equals) => equals.map(({ value }) => value ?? null));
  if (dialect !== 'mysql') {
    const names = list(columns.map((_, at) => id(keyName(at))));
    const tuples = writeTuples(writer, table, { columns, rows });
    return sql`${own} in (select ${names} from (${tuples}) as ${id('cancankeys')})`;
  }
  const tuple = (values: readonly (Stored | null)[]): Sql =>
    sql`(${list(columns.map((column, at) => parameter(writer, { column }, values[at] ?? null)))})`;
  const lists = inParts(rows, size).map((part) => sql`${own} in (${list(part.map(tuple))})`);
  return group(writer, lists, ' or ');
}
