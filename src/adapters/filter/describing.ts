import type { Source } from '../../source/source.js';
import { asStored } from './as-stored.js';
import { keysOf, targetOf, type Table } from './table.js';

/** The members of a source that follow from its table alone. */
export function describing<Context>(
  tableOf: (context: Context) => Table,
): Pick<
  Source<Context>,
  'columns' | 'primaryKey' | 'asStored' | 'tableName' | 'relationTarget' | 'relationKeys'
> {
  return {
    columns: (context) => [...tableOf(context).columns.keys()],
    primaryKey: (context) => tableOf(context).primaryKey,
    asStored: (values, context) => asStored(tableOf(context), values),
    tableName: (context) => tableOf(context).name,
    relationTarget: (property, context) => targetOf(tableOf(context).relation(property)),
    relationKeys(property, context) {
      const relation = tableOf(context).relation(property);
      return relation && keysOf(relation);
    },
  };
}
