import { sql } from 'kysely';
import { ALWAYS, and, type Condition } from '../../ability/conditions/condition.js';
import type { SourceQuery } from '../../source/source.js';
import { hasMisfitKey } from '../filter/parents.js';
import { rewrite, selectBeside, type Builder } from './builder.js';
import type { Catalog } from './catalog.js';
import { countable, paged } from './paging.js';
import { forParents } from './per-parent.js';
import { scope, type Scoped } from './scope.js';
import { selectedBy } from './shape.js';
import type { KyselyTable } from './writer.js';

export function kyselyQuery(catalog: Catalog, original: Builder): SourceQuery {
  const node = original.toOperationNode();
  const isLimited = Boolean(node.limit ?? node.offset ?? node.fetch ?? node.top ?? node.distinctOn);
  const isPartial = !selectedBy(node).some(({ name }) => name === '*');

  const narrowed = (condition: Condition, ready?: Scoped): SourceQuery => {
    /** The rules are written anew if the table has changed since `ready` was. */
    const run = <Result>(
      work: (scoped: Scoped) => PromiseLike<Result>,
      doubts?: (table: KyselyTable) => boolean,
    ): Promise<Result> =>
      catalog.use(
        original,
        condition,
        (table) => work(ready?.table === table ? ready : scope(original, node, table, condition)),
        doubts,
      );
    const count = async ({ query }: Pick<Scoped, 'query'>): Promise<number> => {
      const rows = { toOperationNode: () => countable(query.toOperationNode()) };
      const total = sql`count(*) as total from ${rows} as counted`;
      const [row] = await selectBeside(original, total.toOperationNode()).execute();
      return Number(row?.total);
    };

    return {
      isLimited,
      isPartial,

      async where(more) {
        if (more.kind === 'always') return narrowed(condition, ready);
        const all = and([condition, more]);
        const write = (table: KyselyTable): Scoped => scope(original, node, table, all);
        return narrowed(all, await catalog.use(original, all, write));
      },

      rows(window) {
        if (!window) return ready ? run(({ query }) => query.execute()) : original.execute();
        return run(({ query, table, key }) =>
          rewrite(query, (whole) => paged(whole, window, table.name, key)).execute(),
        );
      },

      count: () => (ready ? run(count) : count({ query: original })),

      perParent(to, links) {
        // A key that did not fit its column may do so since a migration.
        const doubts = (table: KyselyTable): boolean => hasMisfitKey(table, to, links);
        return {
          rows: (windows) => run((scoped) => forParents(scoped, to, links).rows(windows), doubts),
          counts: () => run((scoped) => forParents(scoped, to, links).counts(), doubts),
        };
      },
    };
  };
  return narrowed(ALWAYS);
}
