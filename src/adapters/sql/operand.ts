import type { Operand } from '../filter/filter.js';
import type { Syntax } from './writer.js';

/** The column's value as the driver reads it. */
export function valueOf<Sql>({ sql, dialect }: Syntax<Sql>, operand: Operand, column: Sql): Sql {
  const { type } = operand.column;
  if (type.kind === 'text' && operand.reading) {
    const toMilliseconds = (text: Sql): Sql =>
      sql`round((julianday(${text}) - 2440587.5) * 86400000)`;
    // SQLite would round off the digits past the milliseconds, so they are added apart.
    const rest = sql`substr(${column}, 24)`;
    const cut = toMilliseconds(sql`substr(${column}, 1, 23) || ltrim(${rest}, '0123456789')`);
    const fine = sql`${cut} + cast('0.' || ${rest} as real)`;
    const isFine = sql`${column} glob '*.[0-9][0-9][0-9][0-9]*'`;
    return sql`case when ${isFine} then ${fine} else ${toMilliseconds(column)} end`;
  }
  if (type.kind !== 'float' || !type.isSingle) return column;
  // The driver parses the printed 0.1, which is not what the stored 0.1 widens to.
  return dialect === 'postgres'
    ? sql`cast(cast(${column} as text) as double precision)`
    : sql`(cast(${column} as char) + 0e0)`;
}

/** The column's text, in a form that equals only an identical string. */
export function exactText<Sql>({ sql, dialect }: Syntax<Sql>, column: Sql): Sql {
  switch (dialect) {
    case 'postgres':
      // A cast would drop the padding of a char(n).
      return sql`(case when ${column} is not null then concat(${column}) end collate "C")`;
    case 'mysql':
      return sql`cast(convert(${column} using utf8mb4) as binary)`;
    case 'sqlite':
      return sql`${column} collate binary`;
  }
}

/** The test, with the operand's `inDoubt` for a stored value that `can` would refuse. */
export function unlessInDoubt<Sql>(
  syntax: Syntax<Sql>,
  operand: Operand,
  column: Sql,
  test: Sql,
): Sql {
  const { sql } = syntax;
  const isComparable = comparable(syntax, operand, column);
  if (!isComparable) return test;
  return operand.inDoubt
    ? sql`(${test} or (${column} is not null and not (${isComparable})))`
    : sql`(${test} and ${isComparable})`;
}

/** Whether the stored value is one that `can` compares; `undefined` if every value is. */
export function comparable<Sql>(
  syntax: Syntax<Sql>,
  operand: Operand,
  column: Sql,
): Sql | undefined {
  const { sql, dialect } = syntax;
  const { type } = operand.column;
  const isTime = type.kind === 'instant' || type.kind === 'day';
  if (dialect === 'postgres') {
    if (isTime) return sql`isfinite(${column})`;
    if (type.kind === 'opaque') return sql`coalesce(array_ndims(${column}), 1) = 1`;
    const holdsNaN = type.kind === 'float' || (type.kind === 'fixed' && type.isDecimal);
    return holdsNaN ? sql`${column} <> 'NaN'` : undefined;
  }
  if (type.kind === 'boolean') return sql`${column} in (0, 1)`;
  if (dialect === 'mysql') return isTime ? sql`dayofmonth(${column}) > 0` : undefined;

  // Any column of SQLite's can hold any kind of value.
  if (type.kind === 'float') return sql`typeof(${column}) in ('integer', 'real')`;
  if (type.kind !== 'text') return sql`typeof(${column}) = 'integer'`;
  return operand.reading ? isIsoDate(syntax, operand, column) : sql`typeof(${column}) = 'text'`;
}

function isIsoDate<Sql>({ sql, raw }: Syntax<Sql>, { reading }: Operand, column: Sql): Sql {
  const like = (shape: string): Sql =>
    sql`${column} glob ${raw(`'${shape.replaceAll('#', '[0-9]')}'`)}`;
  const hasTime = sql`${like('####-##-##T##:##*')} and not ${like('*[^0-9TZ:.+-]*')}`;
  const hasZone = sql`(${like('*Z')} or ${like('*[+-]##:##')})`;
  const shape =
    reading === 'instant'
      ? sql`${hasTime} and ${hasZone}`
      : sql`(${like('####-##-##')} or (${hasTime} and not ${hasZone}))`;
  return sql`(${shape} and julianday(${column}) is not null)`;
}
