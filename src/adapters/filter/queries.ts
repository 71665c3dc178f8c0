import { propertyConditions, type Condition } from '../../ability/conditions/condition.js';
import { keysOf, type Table } from './table.js';

export interface Window {
  readonly offset: number;
  readonly limit: number;
}

/** A query's own limit and offset. */
export interface Bounds {
  readonly offset?: unknown;
  readonly limit?: unknown;
}

/** A window on the rows that a query's own bounds leave. Its limit may be zero. */
export function within(bounds: Bounds, window: Window): Window {
  const [offset, limit] = [bound(bounds.offset, 0), bound(bounds.limit, Infinity)];
  return {
    offset: offset + window.offset,
    limit: Math.max(Math.min(window.limit, limit - window.offset), 0),
  };
}

/** How many of `total` rows a query's own bounds leave. */
export function countWithin(bounds: Bounds, total: number): number {
  return within(bounds, { offset: 0, limit: total - bound(bounds.offset, 0) }).limit;
}

function bound(value: unknown, absent: number): number {
  if (value === undefined || value === null) return absent;
  if ((typeof value === 'number' || typeof value === 'bigint') && value >= 0) return Number(value);
  throw new TypeError('Cannot page a query unless its limit and offset are numbers, zero or more.');
}

/** The columns that a query must select from the table itself, if it selects them at all. */
export function decisiveColumns(table: Table, condition: Condition): Set<string> {
  const decisive = new Set(table.primaryKey);
  for (const { property } of propertyConditions(condition)) {
    const relation = table.relation(property);
    for (const name of relation ? keysOf(relation) : [property]) decisive.add(name);
  }
  return decisive;
}

export function refuseQuery(table: string, why: string): never {
  throw new TypeError(
    `Cannot add the rules for "${table}" to this query: ${why}. ` +
      'Change the query, or run it and return the rows.',
  );
}

/** Pages in no order could repeat or skip rows. A field of one object takes any row. */
export function assertNeedsNoOrder(table: string, { offset, limit }: Window): void {
  if (offset === 0 && limit <= 1) return;
  throw new TypeError(
    `Cannot page this query on "${table}" by a primary key. Give it an order with no ties.`,
  );
}

/** A common table expression named like a table would answer for it in the rules. */
export function assertNotHidden(
  table: string,
  read: readonly string[],
  commonTables: readonly string[],
): void {
  const names = read.map((name) => name.toLowerCase());
  const hidden = commonTables.find((name) => names.includes(name.toLowerCase()));
  if (hidden) refuseQuery(table, `its with() hides the table "${hidden}"`);
}
