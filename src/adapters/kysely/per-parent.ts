import {
  AliasNode,
  AndNode,
  FromNode,
  GroupByItemNode,
  GroupByNode,
  ParensNode,
  WhereNode,
  type OperationNode,
  type SelectionNode,
  type SelectQueryNode,
} from 'kysely';
import type { QueryPerParent } from '../../source/source.js';
import { changed } from '../../support/changed.js';
import type { Fields } from '../../support/values.js';
import { refuseParents } from '../filter/parents.js';
import { PARENTS, perParent, RANK, type ParentJoin } from '../sql/per-parent.js';
import { PLACE } from '../sql/tuples.js';
import { rewrite, selectBeside } from './builder.js';
import { boundsOf, isDistinct, stableOrder } from './paging.js';
import { inWindow, namedStars, showsOwn, spansParents } from './parent-shape.js';
import { storedNames, type Scoped } from './scope.js';
import { rowOf, selection, writerOn } from './writer.js';

const UNBOUNDED = { limit: undefined, offset: undefined, fetch: undefined };

export function forParents(
  { table, query, owner, key }: Scoped,
  to: readonly string[],
  links: readonly Fields[],
): QueryPerParent {
  const writer = writerOn(query, table, true);
  const { sql, id, join } = writer;
  const refuse = (why: string): never => refuseParents(table.name, why);
  if (owner.alias === undefined) return refuse(owner.problem);
  const row = rowOf(table, id(owner.alias));
  const own = (name: string): OperationNode | undefined => {
    const [property] = [...table.handle.stored].find(([, each]) => each.name === name) ?? [];
    return property === undefined ? undefined : row(property);
  };
  const node = query.toOperationNode();
  const flaw = spansParents(node);
  if (flaw) refuse(flaw);

  const whereAlso = (on: ParentJoin<OperationNode>['on']): WhereNode =>
    WhereNode.create(
      node.where ? AndNode.create(on(row), ParensNode.create(node.where.where)) : on(row),
    );
  const joined = (
    { parents, on, place }: ParentJoin<OperationNode>,
    ...more: SelectionNode[]
  ): SelectQueryNode =>
    changed(node, {
      // First, since a join binds tighter than a comma.
      from: FromNode.create([AliasNode.create(parents, id(PARENTS)), ...(node.from?.froms ?? [])]),
      selections: [...namedStars(node), selection(place, id(PLACE)), ...more],
      where: whereAlso(on),
      groupBy:
        node.groupBy && GroupByNode.cloneWithItems(node.groupBy, [GroupByItemNode.create(place)]),
      ...UNBOUNDED,
    });
  const ranked = (parents: ParentJoin<OperationNode>): SelectQueryNode => {
    if (isDistinct(node) && stableOrder({ ...node, orderBy: undefined }, key).length === 0) {
      refuse('it is distinct, and does not select the primary key');
    }
    const order = stableOrder(node, key).map((item) => inWindow(node, item, own));
    if (order.length === 0) refuse('it has no primary key, and needs an order with no ties');
    // Rows that `distinct` will merge must get one rank.
    const rank = isDistinct(node) ? sql`dense_rank()` : sql`row_number()`;
    const over = sql`${rank} over (partition by ${parents.place} order by ${join(order, ', ')})`;
    return { ...joined(parents, selection(over, id(RANK))), orderBy: undefined };
  };

  return perParent(
    writer,
    table,
    { to, links, ...boundsOf(node) },
    {
      async rows(parents, kept) {
        const statement = kept
          ? selectBeside(
              query,
              sql`* from ${ranked(parents)} as ranked where ${kept} order by ${id(RANK)}`,
            )
          : rewrite(query, () => joined(parents));
        const rows = await statement.execute();
        return rows.map((row) => [row[PLACE], withoutAdded(row)]);
      },
      plainRows: showsOwn(node, owner.alias, storedNames(table, to))
        ? (on) =>
            rewrite(query, () => changed(node, { where: whereAlso(on), ...UNBOUNDED })).execute()
        : undefined,
      async counts(parents) {
        const rows = { ...joined(parents), orderBy: undefined };
        const totals = sql`${id(PLACE)}, count(*) as total from ${rows} as counted group by ${id(PLACE)}`;
        return (await selectBeside(query, totals).execute()).map((row) => [row[PLACE], row.total]);
      },
    },
  );
}

/** A loop, since a rest pattern or `delete` takes several times as long on each row. */
function withoutAdded(row: Fields): Fields {
  const own: Record<string, unknown> = {};
  for (const name of Object.keys(row)) if (name !== PLACE && name !== RANK) own[name] = row[name];
  return own;
}
