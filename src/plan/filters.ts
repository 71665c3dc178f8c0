// Which records an input is about. A schema does not say, so this goes by the usual names, and
// takes any other way into a nested input for a relation.
import { getNamedType, isCompositeType, isEnumType, isInputObjectType } from 'graphql';
import type { GraphQLArgument, GraphQLInputField, GraphQLNamedType } from 'graphql';
import { flatName } from './names.js';
import type { Guard, RowNames, Usable } from './plan.js';
import { fieldsOf } from './shapes.js';

const LOGICAL = /^(and|or|not|nor|xor|(any|all|none|one)(of)?)$/;
const FILTER = /^(where|filters?|filterby|conditions?|criteria|(order|sort)(s|by|ing)?)$/;
const WRAPPER = /^(input|options|params|args|query|search)$/;
const OPERATOR =
  /^(not)?(n?eq|ne|[gl]te?|n?in|is(null)?|equal(s|to)|(greater|less).*|i?like|contains|(starts|ends)with|between|min|max|from|to|above|below|before|after)$/;

export function isFilterName(name: string): boolean {
  return FILTER.test(flatName(name));
}

/** Whether every row must meet what an argument of this name holds. */
export function narrowsRows(name: string): boolean {
  return isFilterName(name) || WRAPPER.test(flatName(name));
}

export function isFilter({ name, type }: GraphQLArgument | GraphQLInputField): boolean {
  const named = getNamedType(type);
  if (!isInputObjectType(named)) return isEnumType(named) && isFilterName(name);
  const isLogical = (field: GraphQLInputField): boolean =>
    getNamedType(field.type) === named && LOGICAL.test(flatName(field.name));
  return isFilterName(name) || Object.values(named.getFields()).some(isLogical);
}

/** Whether an input compares an attribute that it reads, as `salaryAbove` and `min_salary` do. */
export function compares(name: string, { action, attribute }: Guard): boolean {
  const [own, column] = [flatName(name), flatName(attribute ?? '')];
  return (
    action === 'read' && !!column && own.includes(column) && OPERATOR.test(own.replace(column, ''))
  );
}

export function isDetourField(name: string): boolean {
  return !narrowsRows(name) && !LOGICAL.test(flatName(name));
}

/** An argument is about the rows unless it is named for a relation, or `where` has its type. */
export function isDetourArgument(
  { name, type }: GraphQLArgument,
  all: readonly GraphQLArgument[],
  rows: RowNames,
): boolean {
  const named = getNamedType(type);
  if (!isInputObjectType(named) || !isDetourField(name)) return false;
  const ownRelations = Object.values(named.getFields())
    .filter((field) => getNamedType(field.type) === named && isDetourField(field.name))
    .map((field) => flatName(field.name));
  return (
    [...rows.relations, ...ownRelations].some((each) => flatName(name).includes(each)) ||
    all.some((other) => getNamedType(other.type) === named && !isDetourField(other.name))
  );
}

export function rowNames(type: GraphQLNamedType | null | undefined): RowNames {
  const fields = Object.values(type ? fieldsOf(type) : {});
  const names = (areRelations: boolean): string[] =>
    fields
      .filter((field) => isCompositeType(getNamedType(field.type)) === areRelations)
      .map(({ name }) => flatName(name));
  return { columns: names(false), relations: names(true) };
}

/**
 * Whether a guarded input, which the request reached by these detours, is about the field's own
 * rows. `name` is the argument or input field that is, or holds, `usable`. One detour may be a column with its operators, as in `salary: { gt: 5 }`.
 */
export function isAboutRows(
  { columns, relations }: RowNames,
  detours: readonly string[],
  name: string,
  usable: Usable,
  attribute: string | undefined,
): boolean {
  const [detour, second] = detours.map(flatName);
  const own = flatName(name);
  const guarded = flatName(attribute ?? '');
  if (second !== undefined) return false;
  if (detour !== undefined) {
    if (relations.includes(detour)) return false;
    return detour === guarded || (columns.includes(detour) && OPERATOR.test(own));
  }
  // Such as `managerSalaryAbove`, `MANAGER_SALARY_ASC` or `manager: SALARY_ASC`.
  const words = flatName(usable.name);
  const isOfRelation = (relation: string): boolean =>
    (own === words ? [own] : [own, words, own + words]).some(
      (each) =>
        each.startsWith(relation) &&
        [guarded, ...columns].some(
          (column) => !/^(id)?$/.test(column) && each.startsWith(column, relation.length),
        ),
    );
  return columns.includes(own) || !relations.some(isOfRelation);
}
