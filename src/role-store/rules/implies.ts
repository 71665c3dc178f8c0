import type { Comparable, Condition } from '../../ability/conditions/condition.js';
import { isDate } from '../../support/values.js';

/** Whether every record that meets `narrow` meets `wide`, as far as their form shows. Never a false yes. */
export function implies(narrow: Condition, wide: Condition): boolean {
  if (wide.kind === 'always' || isEmpty(narrow)) return true;
  if (narrow.kind === 'or') return narrow.conditions.every((part) => implies(part, wide));
  if (wide.kind === 'and') return wide.conditions.every((part) => implies(narrow, part));
  if (wide.kind === 'or' && wide.conditions.some((part) => implies(narrow, part))) return true;
  if (narrow.kind === 'and') return narrow.conditions.some((part) => implies(part, wide));
  if (narrow.kind === 'not' && wide.kind === 'not')
    return implies(wide.condition, narrow.condition);
  if (!('property' in narrow && 'property' in wide) || narrow.property !== wide.property) {
    return false;
  }
  if (narrow.kind === 'relation' && wide.kind === 'relation') {
    return implies(narrow.condition, wide.condition);
  }
  if (narrow.kind === 'startsWith' && wide.kind === 'startsWith') {
    return narrow.value.startsWith(wide.value);
  }
  const [few, many] =
    narrow.kind === 'has' && wide.kind === 'has'
      ? [narrow.values, wide.values]
      : [listedValues(narrow), listedValues(wide)];
  if (few && many) return few.every((value) => many.some((each) => same(value, each)));
  return (
    narrow.kind === wide.kind &&
    'value' in narrow &&
    'value' in wide &&
    same(narrow.value, wide.value)
  );
}

/** No record can meet it. */
export function isEmpty(condition: Condition): boolean {
  if (condition.kind === 'and') return condition.conditions.some(isEmpty);
  if (condition.kind === 'relation') return isEmpty(condition.condition);
  if (condition.kind === 'has') return condition.values.length === 0;
  return condition.kind === 'never' || listedValues(condition)?.length === 0;
}

function listedValues(condition: Condition): readonly Comparable[] | undefined {
  if (condition.kind === 'equals') return [condition.value];
  return condition.kind === 'in' ? condition.values : undefined;
}

function same(left: Comparable, right: Comparable): boolean {
  return isDate(left) && isDate(right) ? left.getTime() === right.getTime() : left === right;
}
