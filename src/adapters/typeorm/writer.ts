import type { Dialect, Row, Writer } from '../sql/writer.js';
import { isNumericEnum, isSqliteTime, type ColumnMetadata } from './columns.js';
import { dataSourceOf, dialectOf } from './connection.js';
import type { Entity } from './tables.js';

/** Writes one statement's text, and keeps the values that the text names. */
export interface TextWriter extends Writer<string, Entity> {
  readonly parameters: Readonly<Record<string, unknown>>;
  /** `qualifier` is the table's alias or name, quoted. */
  readonly rowOf: (entity: Entity, qualifier: string) => Row<string>;
}

/** Its parameters' names begin with `prefix`. */
export function textWriter({ metadata }: Entity, prefix = 'cancan0_'): TextWriter {
  const { driver } = dataSourceOf(metadata);
  const dialect = dialectOf(metadata);
  const parameters: Record<string, unknown> = {};
  let count = 0;

  const id = (...names: string[]): string => names.map((name) => driver.escape(name)).join('.');
  // As a list of one, since for SQLite TypeORM would paste a lone number into the text.
  const value = (given: unknown): string => {
    const name = `${prefix}${count++}`;
    parameters[name] = [given];
    return `:...${name}`;
  };
  const rowOf: TextWriter['rowOf'] = (entity, qualifier) => (property) => {
    const column = entity.properties.get(property);
    if (!column) throw new TypeError(`"${entity.metadata.name}" has no column "${property}".`);
    return asRead(dialect, column, `${qualifier}.${id(column.databaseName)}`);
  };

  return {
    dialect,
    parameters,
    id,
    value,
    rowOf,
    sql: (strings, ...parts) =>
      strings.reduce((text, next, at) => `${text}${parts[at - 1]}${next}`),
    raw: (text) => text,
    join: (parts, separator) => parts.join(separator),
    open: ({ handle }, alias, denies) => ({
      row: rowOf(handle, id(alias)),
      select(what, where) {
        const { tablePath, deleteDateColumn, discriminatorColumn, discriminatorValue } =
          handle.metadata;
        const tests = [where];
        // A deleted membership must not permit, and deleting a banned author must not either.
        if (deleteDateColumn && !denies)
          tests.push(`${id(alias, deleteDateColumn.databaseName)} is null`);
        if (discriminatorColumn && handle.isOneClass) {
          tests.push(
            `${id(alias, discriminatorColumn.databaseName)} = ${value(discriminatorValue)}`,
          );
        }
        const list = Object.entries(what).map(([name, item]) => `${item} as ${id(name)}`);
        const from = `${id(...tablePath.split('.'))} ${id(alias)}`;
        return `(select ${list.join(', ')} from ${from} where ${tests.join(' and ')})`;
      },
    }),
  };
}

/** Two kinds of column hold text that TypeORM reads as something else. */
function asRead(dialect: Dialect, column: ColumnMetadata, stored: string): string {
  if (isSqliteTime(dialect, column)) return toMilliseconds(stored);
  if (!isNumericEnum(column)) return stored;
  return dialect === 'mysql'
    ? `cast(cast(${stored} as char) as signed)`
    : `cast(cast(${stored} as text) as bigint)`;
}

// The forms that TypeORM and SQLite read as the same instant, whatever the time zone.
const TIME_SHAPES = ['', 'Z', '[+-]##:##'].flatMap((zone) =>
  [':##.###', ':##', ''].map((seconds) => `####-##-##[ T]##:##${seconds}${zone}`),
);

/** Any other value stays text, which the filter takes for one that cannot be compared. */
function toMilliseconds(stored: string): string {
  const isTime = [...TIME_SHAPES, '####-##-##']
    .map((shape) => `${stored} glob '${shape.replaceAll('#', '[0-9]')}'`)
    .join(' or ');
  const time = `cast(round((julianday(${stored}) - 2440587.5) * 86400000) as integer)`;
  return `coalesce(case when ${isTime} then ${time} end, cast(${stored} as text))`;
}
