import { readKnownKeys } from '../../support/read.js';
import { columnOf, type Hop, type Relation, type Table } from './table.js';

/** A column's property name, or several for a composite key. */
type Key = string | readonly string[];

/**
 * How a table's rows are related to another's.
 *
 * @example
 * const labels = {
 *   table: 'labels', from: 'id', to: 'id',
 *   through: { table: 'postLabels', from: 'postId', to: 'labelId' },
 * };
 */
export interface RelationOptions<TableName> {
  /** The related table. */
  readonly table: TableName;
  /** The column of this table. */
  readonly from: Key;
  /** The column of the related table. */
  readonly to: Key;
  /** A join table, with its columns that hold the values of `from` and of `to`. */
  readonly through?: { readonly table: TableName; readonly from: Key; readonly to: Key };
  /** Whether it is a list. Only a rule that compares the relation with null needs to know. */
  readonly many?: boolean;
  /** The related table's own relations. */
  readonly relations?: DeclaredRelations<TableName>;
}

export type DeclaredRelations<TableName> = Readonly<Record<string, RelationOptions<TableName>>>;

export function declared<TableName>(
  relations: DeclaredRelations<TableName> | undefined,
  property: string,
): RelationOptions<TableName> | undefined {
  return relations && Object.hasOwn(relations, property) ? relations[property] : undefined;
}

export function keyList(key: Key): readonly string[] {
  return typeof key === 'string' ? [key] : key;
}

/** Finds mistakes at start-up. Relations may form a cycle, so deep ones are left until used. */
export function checkRelations(relations: DeclaredRelations<unknown> = {}, depth = 0): void {
  for (const [property, options] of Object.entries(relations)) {
    checkRelation(property, options);
    if (depth < 2) checkRelations(options.relations, depth + 1);
  }
}

function checkRelation(property: string, options: RelationOptions<unknown>): void {
  const place = `The relation "${property}"`;
  readKnownKeys(options, place, ['table', 'from', 'to', 'through', 'many', 'relations']);
  const { from, to, through } = options;
  if (through) readKnownKeys(through, `${place}'s through`, ['table', 'from', 'to']);
  if ([options, through ?? options].some((part) => !part.table || !part.from || !part.to)) {
    throw new TypeError(`${place} needs table, from and to, and so does its through.`);
  }
  const pairs: [Key, Key][] = through
    ? [
        [from, through.from],
        [through.to, to],
      ]
    : [[from, to]];
  if (
    pairs.some(([left, right]) => !left.length || keyList(left).length !== keyList(right).length)
  ) {
    throw new TypeError(`${place} must name as many columns on one side as on the other.`);
  }
}

export function toRelation<TableName, Handle>(
  owner: Table<Handle>,
  property: string,
  options: RelationOptions<TableName>,
  open: (name: TableName, relations?: DeclaredRelations<TableName>) => Table<Handle>,
): Relation<Handle> {
  checkRelation(property, options);
  const refuse = (why: string): never => {
    throw new TypeError(`The relation "${property}" of "${owner.name}" is wrong: ${why}.`);
  };
  const hop = (start: Table, from: Key, table: Table<Handle>, to: Key): Hop<Handle> => ({
    table,
    from: keyList(from).map((key) => columnOf(start, key, refuse).property),
    to: keyList(to).map((key) => columnOf(table, key, refuse).property),
  });
  const related = open(options.table, options.relations);

  if (options.through) {
    const through = hop(owner, options.from, open(options.through.table), options.through.from);
    const target = hop(through.table, options.through.to, related, options.to);
    return { property, through, target, isMany: options.many ?? true };
  }
  const target = hop(owner, options.from, related, options.to);
  const { primaryKey } = related;
  const isOne = primaryKey.length > 0 && primaryKey.every((key) => target.to.includes(key));
  return { property, target, isMany: options.many ?? (isOne ? false : undefined) };
}
