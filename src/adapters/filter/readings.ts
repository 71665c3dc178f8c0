import { propertyConditions, type Condition } from '../../ability/conditions/condition.js';
import { valuesOf } from './compare-column.js';
import { equalIn } from './equality.js';
import type { Column, Table } from './table.js';

/** A column that a condition compares with some values, which makes its type matter. */
export interface Compared<Handle> {
  readonly table: Table<Handle>;
  readonly column: Column;
  readonly values: readonly unknown[];
}

export function comparedColumns<Handle>(
  table: Table<Handle>,
  condition: Condition,
  found: Compared<Handle>[] = [],
): Compared<Handle>[] {
  for (const part of propertyConditions(condition)) {
    if (part.kind === 'relation') {
      const related = table.relation(part.property)?.target.table;
      if (related) comparedColumns(related, part.condition, found);
    } else {
      const column = table.columns.get(part.property);
      if (column) found.push({ table, column, values: valuesOf(part) });
    }
  }
  return found;
}

/** Whether the condition has a value that its column cannot hold, as far as the table knows. */
export function hasMisfit(table: Table, condition: Condition): boolean {
  return comparedColumns(table, condition).some(({ column: { type }, values }) => {
    const held = (type.kind === 'opaque' && type.items) || type;
    return values.some((value) => {
      const equal = value === null ? undefined : equalIn(held, value);
      return equal !== undefined && equal.value === undefined;
    });
  });
}
