import type { Comparison, Stored } from '../filter/filter.js';
import { exactText, unlessInDoubt, valueOf } from './operand.js';
import { parameter, writeList } from './values.js';
import type { Syntax } from './writer.js';

const OPERATORS = { lt: '<', lte: '<=', gt: '>', gte: '>=' };

export function writeComparison<Sql>(syntax: Syntax<Sql>, filter: Comparison, column: Sql): Sql {
  const { sql, raw } = syntax;
  const operand = valueOf(syntax, filter, column);
  const test =
    filter.kind === 'in'
      ? writeAmong(syntax, filter, operand)
      : sql`${operand} ${raw(OPERATORS[filter.kind])} ${parameter(syntax, filter, filter.value)}`;
  return unlessInDoubt(syntax, filter, column, test);
}

function writeAmong<Sql>(
  syntax: Syntax<Sql>,
  filter: Comparison & { kind: 'in' },
  operand: Sql,
): Sql {
  const { sql } = syntax;
  const { values, negated, reading } = filter;
  const { type } = filter.column;
  if (values.length === 0) return negated ? sql`${operand} is not null` : sql`1 = 0`;
  const plain = (): Sql => writeList(syntax, filter, operand);
  if (type.kind !== 'text' || reading) return plain();

  const exact = (): Sql => writeList(syntax, filter, exactText(syntax, operand));
  const isLabel = (value: Stored): boolean => type.labels?.includes(String(value)) ?? true;
  if (!values.every(isLabel)) return exact();
  if (!type.isLoose) return plain();
  // The plain comparison is there for the index.
  return negated ? exact() : sql`(${plain()} and ${exact()})`;
}
