import {
  sql,
  ValueNode,
  type OperationNode,
  type OrderByItemNode,
  type SelectQueryNode,
} from 'kysely';
import { assertNeedsNoOrder, within, type Window } from '../filter/queries.js';
import { selectedBy, sourcesOf } from './shape.js';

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
  const items = [
    ...(node.orderBy?.items ?? []),
    ...tieBreakers(node, key).map((orderBy): OrderByItemNode => ({
      kind: 'OrderByItemNode',
      orderBy,
    })),
  ];
  if (items.length === 0) assertNeedsNoOrder(table, window);
  const { fetch } = node;
  const own = fetch ? (fetch.modifier === 'only' ? fetch.rowCount : fetch) : node.limit?.limit;
  const { limit, offset } = within(
    { limit: valueOf(own), offset: valueOf(node.offset?.offset) },
    window,
  );
  return {
    ...node,
    orderBy: items.length > 0 ? { kind: 'OrderByNode', items } : undefined,
    fetch: undefined,
    limit: { kind: 'LimitNode', limit: ValueNode.create(limit) },
    offset: offset > 0 ? { kind: 'OffsetNode', offset: ValueNode.create(offset) } : undefined,
  };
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
    ? key.columns.map((column) => sql.id(key.alias, column).toOperationNode())
    : [];
  return [...(node.distinctOn ?? []), ...(groups ?? columns)];
}

function isDistinct({ frontModifiers = [] }: SelectQueryNode): boolean {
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
