import type { Fields } from '../../support/values.js';
import type { ColumnType } from '../filter/column-type.js';
import { allOf, anyOf, type Filter, type Search, type Stored } from '../filter/filter.js';
import type { Dialect } from '../sql/writer.js';

/** Prisma reads a null list as an empty one, so it has nothing. */
export function has(filter: Search & { kind: 'has' }): Fields {
  const { column, negated, refuse } = filter;
  const { property, type } = column;
  const items = type.kind === 'opaque' ? type.items : undefined;
  const hasSome = filter.values.map((value) =>
    value === null ? refuse('Prisma cannot look for a null in a list') : toInput(items, value),
  );
  const found = { [property]: { hasSome }, NOT: { [property]: { equals: null } } };
  return negated ? { NOT: found } : found;
}

/** Prisma's own `startsWith` is a `like`: it takes `%` and `_` for wildcards, and in SQLite ignores case. */
export function startsWith(
  filter: Search & { kind: 'startsWith' },
  dialect: Dialect,
  write: (filter: Filter<never>) => Fields,
): Fields {
  const { column, value: prefix, negated, inDoubt, refuse } = filter;
  const { type, property } = column;
  const operand = { column, inDoubt };
  if (type.kind !== 'text') return refuse('Prisma cannot search the text of a UUID');
  if (type.labels) {
    const values = type.labels.filter((label) => label.startsWith(prefix));
    return write({ ...operand, kind: 'in', values, negated });
  }
  if (dialect === 'postgres') {
    const like = { [property]: { startsWith: prefix.replace(/[\\%_]/g, '\\$&') } };
    const present = write(column.isRequired === true || { kind: 'null', column, negated: true });
    return { AND: [negated ? { NOT: like } : like, present] };
  }
  // A binary collation orders by code point, so the texts that begin alike lie together.
  const end = after(prefix);
  const from: Filter<never> = { ...operand, kind: negated ? 'lt' : 'gte', value: prefix };
  const to: Filter<never> =
    end === undefined ? !negated : { ...operand, kind: negated ? 'gte' : 'lt', value: end };
  return write((negated ? anyOf : allOf)([from, to]));
}

/** The first text past all that begin with the prefix, if there is one. */
function after(prefix: string): string | undefined {
  const points = Array.from(prefix, (character) => character.codePointAt(0) ?? 0);
  const at = points.findLastIndex((point) => point < 0x10ffff);
  const last = points[at];
  if (last === undefined) return undefined;
  const next = last === 0xd7ff ? 0xe000 : last + 1;
  return [...points.slice(0, at), next].map((point) => String.fromCodePoint(point)).join('');
}

export function toInput(type: ColumnType | undefined, value: Stored): unknown {
  if (type?.kind !== 'fixed' || typeof value !== 'string') return value;
  return type.isDecimal ? value : BigInt(value);
}
