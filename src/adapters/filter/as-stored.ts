import { hasEquals } from '../../ability/conditions/equatable.js';
import { toDecimal } from '../../ability/conditions/decimal.js';
import type { Fields } from '../../support/values.js';
import type { ColumnType } from './column-type.js';
import { equalIn } from './equality.js';
import { nearest, withScale, type NumberType } from './nearest.js';
import type { Table } from './table.js';
import { timeFor } from './times.js';

/** The values as they would be read back after a write; `undefined` for one where that is unsure. */
export function asStored({ columns }: Table, values: Fields): Fields {
  return Object.fromEntries(
    Object.entries(values).map(([property, value]) => {
      const type = columns.get(property)?.type;
      return [property, type && value !== null ? storedValue(type, value) : value];
    }),
  );
}

function storedValue(type: ColumnType, value: unknown): unknown {
  switch (type.kind) {
    case 'text':
      return type.stores && typeof value === 'string' ? type.stores(value) : value;
    case 'uuid':
      return equalIn(type, typeof value === 'string' ? value.toLowerCase() : value)?.value;
    case 'boolean':
    case 'day':
      return equalIn(type, value)?.value;
    case 'instant': {
      const time = timeFor(type, value);
      if (time === undefined) return undefined;
      const sent = typeof value === 'string' ? value : new Date(time);
      return type.stores?.(sent) ?? new Date(Math.floor(time / type.step) * type.step);
    }
    case 'fixed':
    case 'float':
      return storedNumber(type, value);
    case 'opaque':
      return value;
  }
}

function storedNumber(type: NumberType, value: unknown): unknown {
  // A decimal library's object is rounded to fit like any other number.
  const text = String(value);
  if (typeof value === 'boolean') return value;
  const decimal = toDecimal(hasEquals(value) ? text : value);
  if (decimal === undefined) return undefined;
  if (type.kind === 'float') return type.isSingle ? shortestSingle(+decimal) : +decimal;
  // Engines round, cut or clamp what does not fit, each in its own way.
  if (nearest(type, decimal)?.error !== 0) return undefined;
  if (type.readAs === 'text') return withScale(decimal, type.scale);
  if (type.readAs !== 'free text') return toDecimal(+decimal) === decimal ? +decimal : decimal;
  const [, fraction = ''] = (typeof value === 'string' ? value : decimal).split('.');
  return withScale(decimal, fraction.length);
}

/** A single-precision number is read in the fewest digits that tell it from its neighbours. */
function shortestSingle(value: number): number {
  const single = Math.fround(value);
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(single.toPrecision(digits));
    if (Math.fround(short) === single) return short;
  }
  return Number(single.toPrecision(9));
}
