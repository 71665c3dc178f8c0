import {
  AliasNode,
  ColumnNode,
  ReferenceNode,
  sql,
  TableNode,
  ValueNode,
  type OperationNode,
  type OrderByItemNode,
  type SelectQueryNode,
} from 'kysely';
import { changed } from '../../support/changed.js';
import { assertNeedsNoOrder, within, type Bounds, type Window } from '../filter/queries.js';
import { readSelected, selectedBy, sourcesOf } from './shape.js';

export interface PrimaryKey {
  readonly alias: string;
  readonly columns: readonly string[];
}

/** The query cut to a window, with whatever breaks ties added to its order. */
export function paged(
  node: SelectQueryNode,
  window: Window,
  table: string,
  key: PrimaryKey | undefined,
): SelectQueryNode {
  const items = stableOrder(node, key);
  if (items.length === 0) assertNeedsNoOrder(table, window);
  const { limit, offset } = within(boundsOf(node), window);
  return changed(node, {
    orderBy: items.length > 0 ? { kind: 'OrderByNode', items } : undefined,
    fetch: undefined,
    limit: { kind: 'LimitNode', limit: ValueNode.create(limit) },
    offset: offset > 0 ? { kind: 'OffsetNode', offset: ValueNode.create(offset) } : undefined,
  });
}

export function stableOrder(node: SelectQueryNode, key: PrimaryKey | undefined): OrderByItemNode[] {
  return [
    ...(node.orderBy?.items ?? []),
    ...tieBreakers(node, key).map((orderBy): OrderByItemNode => ({
      kind: 'OrderByItemNode',
      orderBy,
    })),
  ];
}

export function boundsOf({ fetch, limit, offset }: SelectQueryNode): Bounds {
  const own = fetch ? (fetch.modifier === 'only' ? fetch.rowCount : fetch) : limit?.limit;
  return { limit: valueOf(own), offset: valueOf(offset?.offset) };
}

function valueOf(node: OperationNode | undefined): unknown {
  return node && ValueNode.is(node) ? node.value : node;
}

function tieBreakers(node: SelectQueryNode, key: PrimaryKey | undefined): OperationNode[] {
  if (node.setOperations?.length) return [];
  const names = selectedBy(node).map(({ name }) => name);
  // `distinct` can be ordered only by what it selects.
  const canOrderBy = (column: string): boolean =>
    !isDistinct(node) || names.includes('*') || names.includes(column);
  const groups = isDistinct(node) ? undefined : node.groupBy?.items.map(({ groupBy }) => groupBy);
  const columns = key?.columns.every(canOrderBy)
    ? key.columns
        .filter((column) => !isOrderedBy(node, key.alias, column))
        .map((column) =>
          ReferenceNode.create(ColumnNode.create(column), TableNode.create(key.alias)),
        )
    : [];
  return [...(node.distinctOn ?? []), ...(groups ?? columns)];
}

/** A bare name could also be an alias, or another table's column. */
function isOrderedBy(node: SelectQueryNode, alias: string, name: string): boolean {
  const isPlain =
    sourcesOf(node).length === 1 &&
    !node.selections?.some(({ selection }) => AliasNode.is(selection));
  return !!node.orderBy?.items.some(({ orderBy, collation }) => {
    const item = readSelected(orderBy);
    const table = item.column?.table;
    return item.name === name && !collation && (table === undefined ? isPlain : table === alias);
  });
}

export function isDistinct({ frontModifiers = [] }: SelectQueryNode): boolean {
  return frontModifiers.some(({ modifier }) => modifier === 'Distinct');
}

/** A query with as many rows, to be counted. */
export function countable(node: SelectQueryNode): SelectQueryNode {
  // MySQL refuses a subquery with two columns of one name, which `*` over a join may bring.
  const mayClash =
    sourcesOf(node).length > 1 &&
    selectedBy(node).some(({ name, column }) => name === '*' && column?.table === undefined) &&
    !isDistinct(node) &&
    !node.setOperations;
  return {
    ...node,
    orderBy: node.fetch ? node.orderBy : undefined,
    selections: mayClash
      ? [{ kind: 'SelectionNode', selection: sql.lit(1).as('one').toOperationNode() }]
      : node.selections,
  };
}
