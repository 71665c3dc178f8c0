import { decimalOf } from '../../ability/conditions/decimal.js';
import { toInstant } from '../../ability/conditions/time.js';
import { isDate } from '../../support/values.js';
import type { ColumnType, FixedType, TextType } from './column-type.js';
import { allOf, anyOf, type Filter, type Operand, type Stored } from './filter.js';
import { nearest, withScale, type NumberType } from './nearest.js';
import { orderInTime, timeFor, toDay } from './times.js';

/** What a column must hold to equal a value. With no `value`, nothing that it can hold does. */
export interface Equal {
  readonly value?: Stored;
  readonly reading?: Operand['reading'];
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;
export const LONE_SURROGATE = /\p{Surrogate}/u;

/** `undefined` where `can` would refuse to compare them, or SQL could not give its answer. */
export function equalIn(type: ColumnType, value: unknown): Equal | undefined {
  switch (type.kind) {
    case 'fixed':
    case 'float':
      return equalNumber(type, value);
    case 'text':
      return equalText(type, value);
    case 'boolean':
      if (value === true || value === 1 || value === 1n) return { value: true };
      return value === false || value === 0 || value === 0n ? { value: false } : undefined;
    case 'uuid':
      if (typeof value !== 'string') return undefined;
      return UUID.test(value) ? { value } : {};
    case 'day': {
      if (typeof value !== 'string') return undefined;
      const time = timeFor(type, value);
      if (time === undefined) return undefined;
      return toDay(new Date(time)) === value ? { value } : {};
    }
    case 'instant': {
      const time = timeFor(type, value);
      return time === undefined ? undefined : { value: time };
    }
    case 'opaque':
      return undefined;
  }
}

function equalNumber(type: NumberType, value: unknown): Equal | undefined {
  const readAs = type.kind === 'fixed' ? type.readAs : 'number';
  if (typeof value === 'boolean') {
    return readAs === 'number' ? { value: Number(value), reading: 'bit' } : undefined;
  }
  // Most keys are such, and need no exact arithmetic. Adding zero turns -0 into 0.
  if (type.kind === 'fixed' && isWellWithin(type, value)) return { value: value + 0 };
  const decimal = decimalOf(value);
  // Two strings are equal only if identical, so the spelling counts.
  if (typeof value === 'string' && type.kind === 'fixed') {
    if (readAs === 'free text') return undefined;
    if (readAs === 'text' && (!decimal || value !== withScale(decimal, type.scale))) return {};
  }
  if (decimal === undefined) return undefined;
  const found = nearest(type, decimal);
  return found && (found.error === 0 ? { value: found.value } : {});
}

function isWellWithin({ min, max }: FixedType, value: unknown): value is number {
  if (typeof value !== 'number' || !Number.isSafeInteger(value)) return false;
  return value > 0 ? value < Number(max) : Number(min) < value;
}

function equalText(type: TextType, value: unknown): Equal | undefined {
  if (isDate(value) && type.holdsDates) return { value: toInstant(value), reading: 'instant' };
  // Drivers reject a NUL or cut the text at it, and turn a lone surrogate into another character.
  if (typeof value !== 'string' || value.includes('\0')) return undefined;
  return LONE_SURROGATE.test(value) || type.lacks?.test(value) ? {} : { value };
}

/** The column holds one of these; or, negated, something else. Never true of null. */
export function among(operand: Operand, equals: readonly Equal[], negated: boolean): Filter<never> {
  const { column, inDoubt } = operand;
  if (equals.length === 0)
    return negated && (column.isRequired === true || { kind: 'null', column, negated });
  const readings = new Set(equals.map(({ reading }) => reading));
  const parts = [...readings].map((reading) => {
    const values = new Set<Stored>();
    for (const equal of equals) {
      if (equal.reading === reading && equal.value !== undefined) values.add(equal.value);
    }
    return amongValues({ column, inDoubt, reading }, [...values], negated);
  });
  return (negated ? allOf : anyOf)(parts);
}

function amongValues(operand: Operand, values: Stored[], negated: boolean): Filter<never> {
  const { column, inDoubt, reading } = operand;
  const { type } = column;
  if (values.length === 0 && !negated && !inDoubt) return false;
  if (type.kind === 'instant') {
    const edges = negated ? (['lt', 'gt'] as const) : (['gte', 'lte'] as const);
    const spans = values.map((time) =>
      (negated ? anyOf : allOf)<never>(
        edges.map((edge) => orderInTime(operand, type, edge, Number(time))),
      ),
    );
    return (negated ? allOf : anyOf)(spans);
  }
  // Only 0 is certainly not `true`: `can` refuses to compare 2 with a boolean.
  if (reading === 'bit' && negated !== inDoubt) {
    const others = [0, 1].filter((bit) => !values.includes(bit));
    return { ...operand, kind: 'in', values: others, negated: !negated };
  }
  return { column, inDoubt, reading, kind: 'in', values, negated };
}
