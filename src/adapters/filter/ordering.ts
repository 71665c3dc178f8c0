import type { Order } from '../../ability/conditions/condition.js';
import { decimalOf } from '../../ability/conditions/decimal.js';
import { toInstant, toWallClock } from '../../ability/conditions/time.js';
import type { Comparison, Operand } from './filter.js';
import { nearest } from './nearest.js';
import { orderInTime, timeFor } from './times.js';

export const OPPOSITE = { lt: 'gte', lte: 'gt', gt: 'lte', gte: 'lt' } as const;

/** `undefined` where `can` would refuse to order them, or SQL could not give its answer. */
export function ordered(operand: Operand, order: Order, value: unknown): Comparison | undefined {
  const { type } = operand.column;
  switch (type.kind) {
    case 'fixed':
    case 'float': {
      const decimal = decimalOf(value);
      if (decimal === undefined) return undefined;
      const found = nearest(type, decimal);
      return found && { ...operand, kind: adjust(order, found.error), value: found.value };
    }
    case 'instant':
    case 'day': {
      const time = timeFor(type, value);
      return time === undefined ? undefined : orderInTime(operand, type, order, time);
    }
    case 'text': {
      const instant = toInstant(value);
      const time = instant ?? toWallClock(value);
      if (time === undefined || !type.holdsDates) return undefined;
      const reading = instant === undefined ? 'wall clock' : 'instant';
      return { ...operand, reading, kind: order, value: time };
    }
    default:
      return undefined;
  }
}

/** Among integers, `< 7.5` is `<= 7`. */
function adjust(order: Order, error: number): Order {
  if (error === 0) return order;
  if (order.startsWith('l')) return error < 0 ? 'lte' : 'lt';
  return error < 0 ? 'gt' : 'gte';
}
