import type { Order } from '../../ability/conditions/condition.js';
import { toInstant, toWallClock } from '../../ability/conditions/time.js';
import { DAY, type ColumnType } from './column-type.js';
import type { Comparison, Operand } from './filter.js';

export type TimeType = Extract<ColumnType, { kind: 'instant' | 'day' }>;

// The years that every engine reads, with room for rounding and time zones.
const EARLIEST = Date.parse('0100-01-03T00:00:00Z');
const LATEST = Date.parse('9999-12-30T00:00:00Z');

/** The value in milliseconds, if `can` would compare it with this column's. */
export function timeFor(type: TimeType, value: unknown): number | undefined {
  const time = type.kind === 'day' ? toWallClock(value) : toInstant(value);
  return time !== undefined && time >= EARLIEST && time <= LATEST ? time : undefined;
}

/**
 * A database may hold microseconds, which a `Date` drops. Asking only "before" and "from" gives
 * the same answer with them as without.
 */
export function orderInTime(
  operand: Operand,
  type: TimeType,
  order: Order,
  time: number,
): Comparison {
  const step = type.kind === 'day' ? DAY : type.step;
  const edge = order === 'lte' || order === 'gt' ? Math.floor(time) + 1 : Math.ceil(time);
  const date = new Date(Math.ceil(edge / step) * step);
  return {
    ...operand,
    kind: order.startsWith('l') ? 'lt' : 'gte',
    value: type.kind === 'day' ? toDay(date) : date,
  };
}

export function toDay(date: Date): string {
  return date.toISOString().slice(0, 10);
}
