import { propertyConditions, type Condition } from '../../ability/conditions/condition.js';
import { isObject, type Fields } from '../../support/values.js';
import { keysOf } from '../filter/table.js';
import type { EntityTable } from './tables.js';

/**
 * Whether the record could give another answer than the database. Reading a lazy relation starts
 * a query, `withDeleted` brings rows that must not permit, and a join's condition leaves null.
 */
export function misleads(table: EntityTable, record: Fields, condition: Condition): boolean {
  return propertyConditions(condition).some((part) => {
    const relation = table.relation(part.property);
    if (!relation) return mayBeInitial(table, record, part.property);
    if (table.handle.metadata.findRelationWithPropertyPath(part.property)?.isLazy) return true;
    const value = record[part.property];
    if (value === null) return keysOf(relation).every((key) => record[key] !== null);
    const related = relation.target.table;
    const { deleteDateColumn } = related.handle.metadata;
    return [value ?? []].flat().some((each) => {
      // `loadRelationIds` gives a deleted row's id too.
      if (!isObject(each)) return !!deleteDateColumn;
      if (deleteDateColumn && deleteDateColumn.getEntityValue(each) !== null) return true;
      return part.kind === 'relation' && misleads(related, each, part.condition);
    });
  });
}

/** TypeORM leaves a column that was not selected with the value of its property's initializer. */
function mayBeInitial({ handle }: EntityTable, record: Fields, property: string): boolean {
  return (
    handle.initialized.some(({ propertyPath }) => propertyPath.split('.')[0] === property) &&
    !handle.cleared.has(record)
  );
}
