import { isFilterName } from '../../../plan/filters.js';
import { flatName, isKeyFor } from '../../../plan/names.js';
import type { BuildPlan, RowNames } from '../../../plan/plan.js';
import type { Source } from '../../../source/source.js';
import { isList, isObject, isPlainObject, type Fields } from '../../../support/values.js';
import type { Target } from './targets.js';
import type { Given } from './values.js';

/** A write to one record, before it is judged. */
export interface Proposal extends Target {
  readonly build: BuildPlan;
  readonly source: Source | undefined;
  readonly context: unknown;
  readonly primaryKey: readonly string[];
  /** The fields of the subject's type. */
  readonly schemaFields: RowNames;
  readonly given: readonly Given[];
  /** What the `values` option gave. */
  readonly translated: Fields;
  /** The names under which that gave the enclosing record. */
  readonly parentAs: readonly string[];
  /** The build around it, if it is nested. */
  readonly within: BuildPlan | undefined;
}

/** The properties that it sets. */
export function valuesOf(proposal: Proposal): Fields {
  const { old, key, given, translated } = proposal;
  const isReplaced = ({ property, part, value }: Given): boolean =>
    (part.holds === 'object' || isNested(value)) && givesKeys(proposal, property);
  const set = given.filter((each) => each.part.holds !== 'build' && !isReplaced(each));
  const newKey = old
    ? []
    : Object.entries(key).filter(([, value]) => value !== null && value !== undefined);
  return {
    ...Object.fromEntries(set.map(({ property, value }) => [property, value])),
    ...translated,
    ...Object.fromEntries(newKey),
  };
}

/** The record's own columns that hold a relation, by its source. A to-many relation has none. */
export function sourceKeys(
  { source, context, primaryKey }: Proposal,
  relation: string,
): readonly string[] | undefined {
  const keys = source?.relationKeys(relation, context);
  return keys?.every((key) => primaryKey.includes(key)) && primaryKey.length <= keys.length
    ? []
    : keys;
}

export function isKeyOf(proposal: Proposal, relation: string, key: string): boolean {
  return !!sourceKeys(proposal, relation)?.includes(key) || isKeyFor(relation, key);
}

/** Whether the names are one, or a relation and its key. */
export function overlap(proposal: Proposal, one: string, other: string): boolean {
  return one === other || isKeyOf(proposal, one, other) || isKeyOf(proposal, other, one);
}

/**
 * With `builds` on the field, an argument such as `input` holds properties that are not set. Any
 * input object may be such a one, unless it is named as a filter, or for a property of the record
 * and not as such arguments usually are.
 */
export function wrappedIn(proposal: Proposal, { part, property, value }: Given): string[] {
  const { build, translated, schemaFields, source, old, context } = proposal;
  if (build.typeName !== undefined || part.holds !== 'object') return [];
  const usualNames = [flatName(build.subject), 'input', 'data', 'patch', 'set', 'object'];
  const isProperty = (name: string): boolean =>
    [...schemaFields.columns, ...schemaFields.relations].includes(flatName(name)) ||
    !!source?.relationKeys(name, context) ||
    (!!old && name in old);
  const isWrapper = (name: string): boolean =>
    !isFilterName(name) &&
    (usualNames.includes(flatName(name)) || !isProperty(name)) &&
    !Object.hasOwn(translated, name) &&
    !givesKeys(proposal, name);
  const within = (name: string, held: unknown): string[] =>
    (isWrapper(name) ? [held].flat().filter(isObject) : [])
      .flatMap((each) => Object.entries(each))
      .flatMap(([key, inner]) => [key, ...(isNested(inner) ? within(key, inner) : [])]);
  return within(property, value).filter((name) => !Object.hasOwn(translated, name));
}

/** Whether `values` says where a relation leads. */
export function givesKeys(proposal: Proposal, relation: string): boolean {
  const names = Object.keys(proposal.translated);
  const keys = sourceKeys(proposal, relation);
  if (keys) return keys.length > 0 && keys.every((key) => names.includes(key));
  return names.some((name) => isKeyFor(relation, name));
}

/** An input object or a JSON value, or a list that holds one. */
export function isNested(value: unknown): boolean {
  return isPlainObject(value) || (isList(value) && value.some(isNested));
}
