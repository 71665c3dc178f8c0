import type { Condition } from '../../ability/conditions/condition.js';
import type { SourceQuery } from '../../source/source.js';
import { tablesOf } from '../filter/filter.js';
import { assertNotHidden, decisiveColumns, refuseQuery } from '../filter/queries.js';
import { translate } from '../filter/translate.js';
import { assertEnclosable } from '../sql/parentheses.js';
import { writeFilter } from '../sql/where.js';
import { copy, freePrefix, narrow, whereText, type Builder } from './builder.js';
import { entitiesOf } from './hydrate.js';
import { countOf, pageOf } from './paging.js';
import { queryPerParent } from './per-parent.js';
import { isSelected, isShadowed } from './selection.js';
import { shapeOf } from './shape.js';
import type { EntityTable } from './tables.js';
import { textWriter } from './writer.js';

/** `table` is that of the query's own entity. `obstacle` is why it cannot take the rules. */
export function typeormQuery(
  table: EntityTable,
  builder: Builder,
  obstacle: (() => never) | undefined,
): SourceQuery {
  const columns = [...table.handle.properties.values()];
  return {
    isLimited: shapeOf(builder).isLimited,
    isPartial: columns.some((column) => !column.isVirtual && !isSelected(builder, column)),
    where(condition) {
      if (condition.kind === 'always') return typeormQuery(table, builder, obstacle);
      obstacle?.();
      return typeormQuery(table, scoped(table, builder, condition), obstacle);
    },
    rows: (window) => (window ? pageOf(table, builder, window) : entitiesOf(table, copy(builder))),
    count: () => countOf(table, builder),
    perParent: (to, links) => queryPerParent(table, builder, to, links),
  };
}

function scoped(table: EntityTable, builder: Builder, condition: Condition): Builder {
  const { handle } = table;
  const filter = translate(condition, table);
  const decisive = decisiveColumns(table, condition);
  for (const [path, column] of handle.properties) {
    if (isShadowed(builder, column) && decisive.has(path.split('.', 1).join())) {
      refuseQuery(table.name, `it selects something else under the name of the column "${path}"`);
    }
  }
  const commonTables = builder.expressionMap.commonTableExpressions.map(({ alias }) => alias);
  if (commonTables.length > 0) {
    const read = [table, ...tablesOf(filter)].map((each) => each.handle.metadata.tablePath);
    assertNotHidden(table.name, read, commonTables);
  }
  const writer = textWriter(handle, freePrefix(builder));
  assertEnclosable(table.name, writer.dialect, whereText(builder));
  const where = writeFilter(writer, filter, writer.rowOf(handle, writer.id(builder.alias)));
  return narrow(builder, where, writer.parameters);
}
