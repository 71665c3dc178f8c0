import type { Order } from '../../ability/conditions/condition.js';
import type { Column, Relation, Table } from './table.js';

/**
 * A condition fitted to one table: names are checked, values are ones that their column can hold,
 * and negation sits at the leaves. With no `not` above them, SQL's "unknown" simply counts as no.
 */
export type Filter<Handle = unknown> =
  | boolean
  | { readonly kind: 'and' | 'or'; readonly filters: readonly Filter<Handle>[] }
  | { readonly kind: 'null'; readonly column: Column; readonly negated: boolean }
  | Comparison
  | Search
  | Unreadable<Handle>
  | {
      readonly kind: 'exists';
      readonly relation: Relation<Handle>;
      readonly filter: Filter<Handle>;
      readonly negated: boolean;
    };

/** Never true of null, negated or not. */
export type Comparison = Operand &
  (
    | { readonly kind: 'in'; readonly values: readonly Stored[]; readonly negated: boolean }
    | { readonly kind: Order; readonly value: Stored }
  );

/** Never true of null either. A library that cannot write one exactly calls its `refuse`. */
export type Search = Operand & { readonly negated: boolean; readonly refuse: Refuse } & (
    | { readonly kind: 'startsWith'; readonly value: string }
    /** The column is a list, and some element is one of the values. There may be none. */
    | { readonly kind: 'has'; readonly values: readonly (Stored | null)[] }
  );

/** Never true. It fails the statement if the column holds dates, but none in the form compared. */
export interface Unreadable<Handle> extends Operand {
  readonly kind: 'unreadable';
  readonly table: Table<Handle>;
  readonly message: string;
}

/** Throws an error that names the rule. */
export type Refuse = (why: string) => never;

export interface Operand {
  readonly column: Column;
  /** The column is not compared as what it is: text as milliseconds, or a number as a boolean. */
  readonly reading?: 'instant' | 'wall clock' | 'bit' | undefined;
  /** The answer for a stored value that `can` would refuse to compare, such as NaN. */
  readonly inDoubt: boolean;
}

/** A number that JavaScript cannot hold exactly is a decimal string. */
export type Stored = string | number | boolean | Date;

export function allOf<Handle>(filters: readonly Filter<Handle>[]): Filter<Handle> {
  return combine('and', filters);
}

export function anyOf<Handle>(filters: readonly Filter<Handle>[]): Filter<Handle> {
  return combine('or', filters);
}

function combine<Handle>(kind: 'and' | 'or', parts: readonly Filter<Handle>[]): Filter<Handle> {
  const decisive = kind === 'or';
  if (parts.includes(decisive)) return decisive;
  const filters = parts.filter((part) => part !== !decisive);
  return filters.length > 1 ? { kind, filters } : (filters[0] ?? !decisive);
}

/** Every node of the filter, those inside its relations too. */
export function nodesOf<Handle>(
  filter: Filter<Handle>,
  found: Exclude<Filter<Handle>, boolean>[] = [],
): Exclude<Filter<Handle>, boolean>[] {
  if (typeof filter === 'boolean') return found;
  found.push(filter);
  if ('filters' in filter) for (const part of filter.filters) nodesOf(part, found);
  return filter.kind === 'exists' ? nodesOf(filter.filter, found) : found;
}

/** The tables that the filter's subqueries read. */
export function tablesOf<Handle>(filter: Filter<Handle>): Table<Handle>[] {
  return nodesOf(filter).flatMap((node) => {
    if (node.kind !== 'exists') return [];
    const { through, target } = node.relation;
    return through ? [through.table, target.table] : [target.table];
  });
}
