import {
  AliasNode,
  ColumnNode,
  IdentifierNode,
  ReferenceNode,
  SelectAllNode,
  type OperationNode,
  type SelectQueryNode,
} from 'kysely';
import { nameOf, type StoredName } from './builder.js';

/** One item of a `select` list, in the database's own names. */
export interface Selected {
  /** What the row calls it: `*` for every column, `undefined` for raw SQL with no alias. */
  readonly name: string | undefined;
  /** The column that it is, if it is one and keeps its name. */
  readonly column?: { readonly table: string | undefined } | undefined;
}

export function selectedBy({ selections = [] }: SelectQueryNode): Selected[] {
  return selections.map(({ selection }) => {
    if (!AliasNode.is(selection)) return readSelected(selection);
    const name = IdentifierNode.is(selection.alias) ? selection.alias.name : undefined;
    const inner = readSelected(selection.node);
    return inner.name === name ? inner : { name };
  });
}

export function readSelected(node: OperationNode): Selected {
  const [column, table] = ReferenceNode.is(node) ? [node.column, nameOf(node.table)] : [node];
  if (SelectAllNode.is(column)) return { name: '*', column: { table: table?.name } };
  return ColumnNode.is(column)
    ? { name: column.column.name, column: { table: table?.name } }
    : { name: undefined };
}

export function sourcesOf({ from, joins = [] }: SelectQueryNode): OperationNode[] {
  return [...(from?.froms ?? []), ...joins.map(({ table }) => table)];
}

export function commonTables(node: SelectQueryNode): string[] {
  return (node.with?.expressions ?? []).map(({ name }) => name.table.table.identifier.name);
}

export type Owner =
  { readonly alias: string } | { readonly alias?: undefined; readonly problem: string };

const TWO_NAMES: Owner = { problem: 'it selects columns from that table under two names' };

/**
 * Finds the name under which the query reads the rows that it returns from `table`.
 * `decisive` are the columns for which nothing else may stand in.
 */
export function findOwner(
  node: SelectQueryNode,
  table: StoredName,
  columns: ReadonlySet<string>,
  decisive: () => ReadonlySet<string>,
): Owner {
  if (node.setOperations?.length) return { problem: 'it is a union, intersect or except' };
  const isHidden = (name: string): boolean => name.toLowerCase() === table.name.toLowerCase();
  if (!table.schema && commonTables(node).some(isHidden)) {
    return { problem: `its with() hides the table "${table.name}"` };
  }
  const sources = sourcesOf(node);
  const selected = selectedBy(node);
  const aliases = sources
    .map((source) => aliasOf(source, table))
    .filter((alias) => alias !== undefined);
  const supplies = (alias: string): boolean =>
    selected.some(({ column }) => column?.table === alias);
  if (aliases.filter(supplies).length > 1) return TWO_NAMES;
  let known: ReadonlySet<string> | undefined;
  const isDecisive = (name: string): boolean => (known ??= decisive()).has(name);
  const owners = aliases.map((alias): Owner => {
    const isOwn = ({ name, column }: Selected): boolean =>
      column !== undefined &&
      (column.table === undefined ? name !== '*' || sources.length === 1 : column.table === alias);
    const stranger = selected.find(
      (item) => !isOwn(item) && (!item.name || item.name === '*' || isDecisive(item.name)),
    );
    if (stranger) return { problem: describe(stranger, alias) };
    return selected.some(
      (item) => isOwn(item) && (item.name === '*' || columns.has(item.name ?? '')),
    )
      ? { alias }
      : { problem: 'it selects no column of that table' };
  });
  const [found, another] = owners.filter(({ alias }) => alias !== undefined);
  if (another) return TWO_NAMES;
  return found ?? owners[0] ?? { problem: 'it does not select from that table directly' };
}

function aliasOf(source: OperationNode, table: StoredName): string | undefined {
  const [node, alias] = AliasNode.is(source) ? [source.node, source.alias] : [source];
  const found = nameOf(node);
  if (found?.name !== table.name || found.schema !== table.schema) return undefined;
  if (!alias) return found.name;
  return IdentifierNode.is(alias) ? alias.name : undefined;
}

function describe({ name }: Selected, alias: string): string {
  if (name === undefined) return 'it selects raw SQL with no alias';
  return name === '*'
    ? `another table's columns could replace its own. Use selectAll('${alias}')`
    : `it selects something else under the name of the column "${name}"`;
}
