import {
  Brackets,
  type EntityManager,
  type EntityMetadata,
  type WhereExpressionBuilder,
} from 'typeorm';
import type { Condition } from '../../ability/conditions/condition.js';
import { translate } from '../filter/translate.js';
import { writeFilter } from '../sql/where.js';
import { isKindOf, type Builder } from './builder.js';
import { dataSourceOf } from './connection.js';
import { entityOf } from './shape.js';
import type { EntityTable } from './tables.js';
import { textWriter } from './writer.js';

/** The filter learns its database and its alias from the query that it is added to. */
export function toBrackets(
  condition: Condition,
  tableIn: (manager: EntityManager) => EntityTable,
  alias: string | undefined,
): Brackets {
  return new Brackets((where: WhereExpressionBuilder) => {
    // It is of the same class as the query: a select, an update or a delete.
    const builder = where as WhereExpressionBuilder & Pick<Builder, 'expressionMap'>;
    const table = tableIn(dataSourceOf(builder).manager);
    // It may meet any other filter later, in a subquery too, and parameters have one namespace.
    const writer = textWriter(table.handle, `cancan_${crypto.randomUUID().replaceAll('-', '')}_`);
    const names = alias === undefined ? mainName(builder, table.handle.metadata) : [alias];
    const row = writer.rowOf(table.handle, writer.id(...names));
    where.where(writeFilter(writer, translate(condition, table), row), writer.parameters);
  });
}

function mainName(builder: Pick<Builder, 'expressionMap'>, entity: EntityMetadata): string[] {
  const metadata = entityOf(builder);
  if (!metadata || !isKindOf(metadata, entity)) {
    throw new TypeError(
      `This query does not select from "${entity.name}". Give accessibleBy() the { alias } under which it joins it.`,
    );
  }
  // An update or a delete gives its table no alias.
  const { aliasNamePrefixingEnabled, mainAlias } = builder.expressionMap;
  return aliasNamePrefixingEnabled && mainAlias ? [mainAlias.name] : metadata.tablePath.split('.');
}
