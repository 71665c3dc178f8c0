import { AndNode, ParensNode, sql, type OperationNode, type SelectQueryNode } from 'kysely';
import { ALWAYS, type Condition } from '../../ability/conditions/condition.js';
import type { SourceQuery } from '../../source/source.js';
import { tablesOf } from '../filter/filter.js';
import { assertNotHidden, decisiveColumns, refuseQuery } from '../filter/queries.js';
import { translate } from '../filter/translate.js';
import { rewrite, selectBeside, storedName, type Builder } from './builder.js';
import type { Catalog, KyselyTable } from './catalog.js';
import { countable, paged } from './paging.js';
import { commonTables, findOwner, selectedBy, type Owner } from './shape.js';
import { toExpression } from './writer.js';

export function kyselyQuery(catalog: Catalog, original: Builder): SourceQuery {
  const node = original.toOperationNode();
  const isLimited = Boolean(node.limit ?? node.offset ?? node.fetch ?? node.top ?? node.distinctOn);
  const isPartial = !selectedBy(node).some(({ name }) => name === '*');

  const ownerFor = (table: KyselyTable, condition: Condition): Owner =>
    findOwner(
      node,
      storedName(original, table.name),
      new Set(table.handle.storedNames.values()),
      new Set(stored(table, decisiveColumns(table, condition))),
    );

  /** `query` has the rules added so far, and `found` is where they went. */
  const narrowed = (query: Builder, found?: { table: KyselyTable; owner: Owner }): SourceQuery => ({
    isLimited,
    isPartial,

    async where(condition) {
      if (condition.kind === 'always') return narrowed(query, found);
      const [table, filter] = await catalog.use(
        original,
        condition,
        (opened) => [opened, translate(condition, opened)] as const,
      );
      if (node.endModifiers?.some(({ rawModifier }) => rawModifier)) {
        refuseQuery(table.name, 'it ends in raw SQL');
      }
      if (node.with) {
        const read = tablesOf(filter).map(({ name }) => storedName(original, name));
        const unqualified = read.filter(({ schema }) => !schema).map(({ name }) => name);
        assertNotHidden(table.name, unqualified, commonTables(node));
      }
      const owner = ownerFor(table, condition);
      if (owner.alias === undefined) return refuseQuery(table.name, owner.problem);
      const scoped = query.where(toExpression(catalog.dialect(original), filter, owner.alias));
      return narrowed(rewrite(scoped, separateConditions), { table, owner });
    },

    async rows(window) {
      if (!window) return query.execute();
      const table = found?.table ?? (await catalog.open(original, ALWAYS));
      const { alias } = found?.owner ?? ownerFor(table, ALWAYS);
      const key =
        alias === undefined ? undefined : { alias, columns: stored(table, table.primaryKey) };
      return rewrite(query, (whole) => paged(whole, window, table.name, key)).execute();
    },

    async count() {
      const rows = { toOperationNode: () => countable(query.toOperationNode()) };
      const [row] = await selectBeside(
        original,
        sql`count(*) as total from ${rows} as counted`,
      ).execute();
      return Number(row?.total);
    },
  });
  return narrowed(original);
}

function stored({ handle }: KyselyTable, properties: Iterable<string>): string[] {
  return [...properties].flatMap((property) => handle.storedNames.get(property) ?? []);
}

/** Kysely joins conditions with a bare `and`, which a raw `a or b` would escape. */
function separateConditions(node: SelectQueryNode): SelectQueryNode {
  const separate = (part: OperationNode): OperationNode =>
    AndNode.is(part)
      ? AndNode.create(separate(part.left), separate(part.right))
      : ParensNode.create(part);
  return node.where
    ? { ...node, where: { ...node.where, where: separate(node.where.where) } }
    : node;
}
