import {
  AggregateFunctionNode,
  AliasNode,
  IdentifierNode,
  ReferenceNode,
  RawNode,
  SelectAllNode,
  SelectQueryNode,
  TableNode,
  ValueNode,
  type OperationNode,
  type OrderByItemNode,
  type SelectionNode,
} from 'kysely';
import { isList, isObject } from '../../support/values.js';
import { nameOf } from './builder.js';
import { isDistinct } from './paging.js';
import { readSelected, selectedBy, sourcesOf } from './shape.js';

const WINDOW = /\bover\s*\(/i;
const AGGREGATE = /^\s*(?:count|sum|avg|min|max|\w+_agg|group_concat)\s*\(/i;
const POSITION = /^\s*\d+\s*(?:asc|desc)?\s*$/i;

/** Why the query would mix the rows of several parents, if it would. */
export function spansParents(node: SelectQueryNode): string | undefined {
  if (node.distinctOn) return 'it has a distinct on';
  if (node.endModifiers?.length) return 'it locks rows, or ends in raw SQL';
  const parts = partsOf([node.selections, node.orderBy]);
  const has = (pattern: RegExp): boolean =>
    parts.some((part) => RawNode.is(part) && pattern.test(part.sqlFragments.join(' ')));
  const aggregates = parts.filter((part) => AggregateFunctionNode.is(part));
  if (aggregates.some(({ over }) => over) || has(WINDOW)) return 'it has a window function';
  if (!node.groupBy && (node.having || aggregates.length > 0 || has(AGGREGATE))) {
    return 'it has an aggregate with no groupBy';
  }
  const isPosition = ({ orderBy }: OrderByItemNode): boolean =>
    ValueNode.is(orderBy) || (RawNode.is(orderBy) && POSITION.test(orderBy.sqlFragments.join('?')));
  if (node.orderBy?.items.some(isPosition)) return "it is ordered by a column's position";
  return isDistinct(node) && sourcesOf(node).length > 1 && selectsOthers(node)
    ? "it is distinct over another table's columns"
    : undefined;
}

/** Rows with one primary key could then differ, and no order would tell them apart. */
function selectsOthers(node: SelectQueryNode): boolean {
  const tables = new Set(selectedBy(node).map(({ column }) => column?.table));
  return tables.size > 1 || tables.has(undefined);
}

/** Whether each row is one of the table called `alias`, with these columns and no other table's. */
export function showsOwn(
  node: SelectQueryNode,
  alias: string,
  columns: readonly string[],
): boolean {
  const selected = selectedBy(node);
  const isAlone = sourcesOf(node).length === 1;
  return (
    !node.groupBy &&
    selected.every(({ column }) => column && (isAlone || column.table === alias)) &&
    columns.every((wanted) => selected.some(({ name }) => name === '*' || name === wanted))
  );
}

/** The nodes within a value, those of its subqueries apart. */
function partsOf(value: unknown, found: OperationNode[] = []): OperationNode[] {
  if (isList(value)) for (const item of value) partsOf(item, found);
  else if (isNode(value) && !SelectQueryNode.is(value) && !ValueNode.is(value)) {
    found.push(value);
    partsOf(Object.values(value), found);
  }
  return found;
}

function isNode(value: unknown): value is OperationNode {
  return isObject(value) && typeof value.kind === 'string';
}

/** The selections, with a bare `*` kept from taking in the parents' columns too. */
export function namedStars(node: SelectQueryNode): SelectionNode[] {
  const tables = sourcesOf(node).flatMap((source) => {
    const alias = AliasNode.is(source) && IdentifierNode.is(source.alias) && source.alias.name;
    return alias || (nameOf(source)?.name ?? []);
  });
  return (node.selections ?? []).flatMap((item) =>
    SelectAllNode.is(item.selection)
      ? tables.map((table) => ({
          ...item,
          selection: ReferenceNode.createSelectAll(TableNode.create(table)),
        }))
      : item,
  );
}

/**
 * A window's order cannot name what the query selects, so it repeats the expression.
 * `own` gives the subject's column of that name, which a `*` may have selected.
 */
export function inWindow(
  node: SelectQueryNode,
  item: OrderByItemNode,
  own: (name: string) => OperationNode | undefined,
): OrderByItemNode {
  const { name, column } = readSelected(item.orderBy);
  if (name === undefined || column?.table !== undefined) return item;
  const { selection } =
    node.selections?.[selectedBy(node).findIndex((each) => each.name === name)] ?? {};
  const selected = selection && AliasNode.is(selection) ? selection.node : selection;
  return { ...item, orderBy: selected ?? own(name) ?? item.orderBy };
}
