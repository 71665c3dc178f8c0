import { propertyConditions, type Condition } from '../../ability/conditions/condition.js';
import { kindOf, type Fields } from '../../support/values.js';
import { equalIn, type Equal } from './equality.js';
import type { Stored } from './filter.js';
import { columnOf, keysOf, type Column, type Relation, type Table } from './table.js';

/** What the column must hold to equal a key, which a client may have sent. */
export function equalKey({ type }: Column, key: unknown): Equal | undefined {
  if (type.kind !== 'float' && mayBeRounded(key)) return undefined;
  const isNumber = typeof key === 'number' || typeof key === 'bigint';
  return equalIn(type, isNumber && type.kind === 'text' ? String(key) : key);
}

/** Some drivers round a 64-bit integer as they read it, and it would then name another row. */
export function mayBeRounded(key: unknown): boolean {
  return Number.isInteger(key) && !Number.isSafeInteger(key);
}

export const ROUNDED = 'is a number so large that it may have been rounded. Read it as a bigint';

/** Rows of values for some columns. */
export interface Tuples {
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly (Stored | null)[])[];
}

/** Whether the database pairs its values as `can` would. */
export function isKeyType({ type: { kind } }: Column): boolean {
  return kind === 'fixed' || kind === 'text' || kind === 'uuid';
}

/** The column as the database's own `=` sees it: by its collation, and a number in any spelling. */
export function loosely(column: Column): Column {
  const { type } = column;
  if (type.kind === 'text') return { ...column, type: { ...type, isLoose: false } };
  return type.kind === 'fixed' ? { ...column, type: { ...type, readAs: 'number' } } : column;
}

/** What a `loosely` compared column must hold to be paired with the key. */
export function pairedKey(column: Column, key: unknown): Equal | undefined {
  const isUuid = column.type.kind === 'uuid' && typeof key === 'string';
  return equalKey(column, isUuid ? key.toLowerCase() : key);
}

/** The distinct keys among some records' links to one relation. */
export interface Links<Handle> extends Tuples {
  readonly relation: Relation<Handle>;
  /** For each link, its place in `rows`. */
  readonly places: readonly number[];
}

export function readLinks<Handle>(
  table: Table<Handle>,
  condition: Condition,
  links: readonly Fields[],
): Links<Handle> {
  const property = propertyConditions(condition)[0]?.property ?? '';
  const refuse = (why: string): never => refuseRelation(condition, why);
  const relation = table.relation(property) ?? refuse('the source knows no such relation');
  if (relation.refusal) refuse(relation.refusal);
  const columns = keysOf(relation).map((key) => columnOf(table, key, refuse));
  const rows: (Stored | null)[][] = [];
  const known = new Map<string, number>();
  const places = links.map((link) => {
    const row = columns.map((column) => linkValue(column, link[column.property], refuse));
    const id = JSON.stringify(row);
    const place = known.get(id) ?? rows.push(row) - 1;
    known.set(id, place);
    return place;
  });
  return { relation, columns, rows, places };
}

/**
 * A built record's key is the client's. The database might store ' 7' as 7, so answering
 * "no such row" for a key that does not fit would let the record past a `cannot`.
 */
export function linkValue(
  column: Column,
  key: unknown,
  refuse: (why: string) => never,
): Stored | null {
  if (key === null) return null;
  if (column.type.kind === 'text' && column.type.refusal) refuse(column.type.refusal);
  if (!isKeyType(column)) {
    return refuse(`its key "${column.property}" is not an integer, a decimal, text or a UUID`);
  }
  if (mayBeRounded(key)) refuse(`the record's "${column.property}" ${ROUNDED}`);
  const equal = pairedKey(column, key);
  const { stores } = column.type.kind === 'text' ? column.type : {};
  const isKept = !stores || typeof equal?.value !== 'string' || stores(equal.value) === equal.value;
  return equal?.value !== undefined && !equal.reading && isKept
    ? equal.value
    : refuse(`the record's "${column.property}" is ${kindOf(key)} that the column cannot hold`);
}

export const IN_DOUBT = 'a related row holds a value that cannot be compared';

export function refuseRelation(condition: Condition, why: string): never {
  const property = propertyConditions(condition)[0]?.property ?? '';
  const rule = condition.kind === 'rule' ? condition.name : 'the ability';
  throw new TypeError(`Cannot check "${property}" for ${rule}: ${why}.`);
}
