import type { RelationTarget } from '../../source/source.js';
import type { ColumnType } from './column-type.js';

/** A table as every adapter describes it. Names are those of the record's properties. */
export interface Table<Handle = unknown> {
  readonly name: string;
  /** What the database library itself knows the table by. */
  readonly handle: Handle;
  readonly columns: ReadonlyMap<string, Column>;
  readonly primaryKey: readonly string[];
  readonly relation: (property: string) => Relation<Handle> | undefined;
  /** Columns that a record holds in an object of their own. Each `property` is the whole path. */
  readonly embedded?: (property: string) => Table<Handle> | undefined;
}

export interface Column {
  readonly property: string;
  readonly type: ColumnType;
  /** Only where that is certain: a view, an outer join or a built record can bring a null. */
  readonly isRequired?: boolean;
}

export interface Relation<Handle = unknown> {
  readonly property: string;
  /** The related table. */
  readonly target: Hop<Handle>;
  readonly through?: Hop<Handle> | undefined;
  /** `undefined` where neither the schema nor the options say. */
  readonly isMany: boolean | undefined;
  /** Why rules cannot follow it, where its keys do not tell which rows it holds. */
  readonly refusal?: string | undefined;
}

/** Leads from the columns `from` of one table to the columns `to` of `table`. */
export interface Hop<Handle = unknown> {
  readonly table: Table<Handle>;
  readonly from: readonly string[];
  readonly to: readonly string[];
}

/** The record's own properties that lead to the relation. */
export function keysOf({ through, target }: Relation): readonly string[] {
  return (through ?? target).from;
}

export function targetOf(relation: Relation | undefined): RelationTarget | undefined {
  if (!relation || relation.through) return undefined;
  return { table: relation.target.table.name, keys: relation.target.to };
}

export function columnOf(table: Table, property: string, refuse: (why: string) => never): Column {
  return table.columns.get(property) ?? refuse(`"${table.name}" has no column "${property}"`);
}
