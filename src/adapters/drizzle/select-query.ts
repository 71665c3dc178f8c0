import { count, sql } from 'drizzle-orm';
import type { SourceQuery } from '../../source/source.js';
import { changed } from '../../support/changed.js';
import { tablesOf } from '../filter/filter.js';
import {
  assertNeedsNoOrder,
  assertNotHidden,
  decisiveColumns,
  refuseQuery,
  within,
  type Window,
} from '../filter/queries.js';
import { translate } from '../filter/translate.js';
import { assertEnclosable } from '../sql/parentheses.js';
import { selectPerParent } from './select-per-parent.js';
import { countable, findOwner, outermost, stableOrder } from './select-shape.js';
import { run, sqlOf, type Select, type SelectConfig } from './select.js';
import type { SourceTable } from './tables.js';
import { both, rowOf, textOf, toSQL } from './writer.js';

export function selectQuery(
  table: SourceTable,
  select: Select,
  config: SelectConfig = select.config,
  isPartial = [...table.columns.keys()].some((property) => !(property in config.fields)),
): SourceQuery {
  const { limit, offset } = outermost(config);

  return {
    isLimited: limit !== undefined || offset !== undefined || typeof config.distinct === 'object',
    isPartial,

    where(condition) {
      if (condition.kind === 'always') return selectQuery(table, select, config, isPartial);
      const filter = translate(condition, table);
      const owner = findOwner(table, config, decisiveColumns(table, condition));
      if (typeof owner === 'string') return refuseQuery(table.name, owner);
      if (config.withList?.length) {
        const paths = [table, ...tablesOf(filter)].map(({ handle }) => handle.path);
        assertNotHidden(
          table.name,
          paths.filter((path) => path.length === 1).flat(),
          config.withList.map(({ _ }) => _.alias),
        );
      }
      assertEnclosable(table.name, table.handle.dialect, textOf(config.where));
      const where = both(toSQL(table, filter, rowOf(table, owner)), config.where);
      return selectQuery(table, select, changed(config, { where }), isPartial);
    },

    rows: async (window) => run(select, window ? paged(table, config, window) : config),

    async count() {
      const [row] = await run(select, {
        table: sql`(${sqlOf(select, countable(config))}) counted`,
        fields: { total: count() },
        setOperators: [],
      });
      return Number(row?.total);
    },

    perParent: (to, links) => selectPerParent(table, select, config, to, links),
  };
}

function paged(table: SourceTable, config: SelectConfig, window: Window): SelectConfig {
  const own = outermost(config);
  const orderBy = stableOrder(table, config);
  if (orderBy.length === 0) assertNeedsNoOrder(table.name, window);
  const { limit, offset } = within(own, window);
  const page = { orderBy, limit, offset };
  return changed(
    config,
    own === config ? page : { setOperators: config.setOperators.with(-1, changed(own, page)) },
  );
}
