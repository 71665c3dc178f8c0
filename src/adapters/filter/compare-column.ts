import type { Comparable, PropertyCondition } from '../../ability/conditions/condition.js';
import { kindOf } from '../../support/values.js';
import type { ColumnType } from './column-type.js';
import { among, equalIn, LONE_SURROGATE } from './equality.js';
import { anyOf, nodesOf, type Filter, type Operand, type Refuse } from './filter.js';
import { OPPOSITE, ordered } from './ordering.js';
import type { Column, Table } from './table.js';

export type ValueCondition = Exclude<PropertyCondition, { kind: 'relation' }>;

interface Place<Handle> {
  readonly table: Table<Handle>;
  readonly negated: boolean;
  readonly inDoubt: boolean;
  /** A sentence that names the property and the rule. */
  readonly explain: (why: string) => string;
}

export function compareColumn<Handle>(
  condition: ValueCondition,
  column: Column,
  place: Place<Handle>,
): Filter<Handle> {
  const { negated, inDoubt } = place;
  const { type } = column;
  const refuse: Refuse = (why) => {
    throw new TypeError(place.explain(why));
  };
  // A null list has nothing, and neither has the empty one that it may be read as.
  if (type.kind === 'opaque' && type.hidesNull && condition.kind !== 'has') {
    return refuse(`the column holds ${type.name}`);
  }

  const filter = comparePresent(condition, { column, inDoubt }, negated, refuse);
  const isEquality = condition.kind === 'in' || condition.kind === 'equals';
  const matchesNull = (isEquality && valuesOf(condition).includes(null)) !== negated;
  return anyOf([
    ...(type.kind === 'text' && type.holdsDates ? unreadableDates(filter, place) : []),
    filter,
    matchesNull && !column.isRequired && { kind: 'null', column, negated: false },
  ]);
}

export function valuesOf(condition: ValueCondition): readonly Comparable[] {
  return 'values' in condition ? condition.values : [condition.value];
}

/** The answer for the rows in which the column is not null. */
function comparePresent(
  condition: ValueCondition,
  operand: Operand,
  negated: boolean,
  refuse: Refuse,
): Filter<never> {
  const { type } = operand.column;
  const mismatch = (verb: string, value: unknown): never =>
    refuse(
      `the column holds ${describe(type)}, which cannot be ${verb} ${kindOf(value)} like this one`,
    );
  switch (condition.kind) {
    case 'in':
    case 'equals': {
      const equals = valuesOf(condition)
        .filter((value) => value !== null)
        .map((value) => equalIn(type, value) ?? mismatch('compared with', value));
      if (type.kind === 'text' && type.refusal && equals.length > 0) refuse(type.refusal);
      return among(operand, equals, negated);
    }
    case 'has': {
      const items = type.kind === 'opaque' ? type.items : undefined;
      if (!items) return refuse(`the column holds ${describe(type)}, which $has cannot search`);
      if (condition.values.length === 0) return negated;
      const values = condition.values.flatMap((value) => {
        if (value === null) return [null];
        const equal = equalIn(items, value);
        // The database rejects a label that its enum lacks.
        const labels = items.kind === 'text' ? items.labels : undefined;
        if (typeof value === 'string' && labels?.includes(value) === false) return [];
        return equal && !equal.reading ? (equal.value ?? []) : mismatch('searched for', value);
      });
      return { ...operand, kind: 'has', values, negated, refuse };
    }
    case 'startsWith': {
      const { value } = condition;
      if (type.kind !== 'text' && type.kind !== 'uuid') {
        return refuse(`the column holds ${describe(type)}, and $startsWith needs text`);
      }
      if (value.includes('\0') || LONE_SURROGATE.test(value)) mismatch('searched for', value);
      if (type.kind === 'text' && type.refusal) refuse(type.refusal);
      if (type.kind === 'text' && type.lacks?.test(value)) return among(operand, [{}], negated);
      return { ...operand, kind: 'startsWith', value, negated, refuse };
    }
    default: {
      const { kind, value } = condition;
      if (value === null) return negated;
      const comparison = ordered(operand, negated ? OPPOSITE[kind] : kind, value);
      return comparison ?? mismatch('ordered against', value);
    }
  }
}

/** Leaving out each row that cannot be compared would leave none, and say nothing of why. */
function unreadableDates<Handle>(filter: Filter, place: Place<Handle>): Filter<Handle>[] {
  return nodesOf(filter).flatMap((node) => {
    if (!('reading' in node) || !node.reading) return [];
    const form = node.reading === 'instant' ? '2024-01-02T03:04:05Z' : '2024-01-02T03:04:05';
    const message = place.explain(`its dates must be stored as text like ${form}`);
    const { column, reading, inDoubt } = node;
    return { kind: 'unreadable', column, reading, inDoubt, table: place.table, message };
  });
}

function describe(type: ColumnType): string {
  if (type.kind === 'opaque') return type.name;
  if (type.kind === 'fixed' && type.readAs !== 'number')
    return `numbers read as ${type.readAs === 'object' ? 'objects' : 'strings'}`;
  const names = { fixed: 'numbers', float: 'numbers', boolean: 'booleans', text: 'text' };
  return { ...names, uuid: 'UUIDs', instant: 'dates', day: 'dates read as strings' }[type.kind];
}
