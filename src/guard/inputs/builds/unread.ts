// A rule must not be judged on a value that the write is about to change in a way that it cannot see.
import type { PropertyCondition } from '../../../ability/conditions/condition.js';
import { isKeyFor } from '../../../plan/names.js';
import type { Part } from '../../../plan/plan.js';
import { isList, isObject } from '../../../support/values.js';
import {
  givesKeys,
  isKeyOf,
  isNested,
  overlap,
  sourceKeys,
  wrappedIn,
  type Proposal,
} from './proposal.js';
import type { Given } from './values.js';

/** What a nested create could get its values from, besides the `values` option. */
export interface Nesting {
  readonly parts: readonly Part[];
  /** The properties that the ability fills in. */
  readonly filled: readonly string[];
  readonly leadsToParent: (property: string) => boolean;
}

/** Why the built record does not show what the write would make of this condition's property. */
export function whyUnread(
  proposal: Proposal,
  condition: PropertyCondition,
  nesting: Nesting | undefined,
): string | undefined {
  const { property } = condition;
  const { given, translated, parentAs } = proposal;
  const keys = sourceKeys(proposal, property) ?? [];
  const blame = (change: Given | undefined): string | undefined =>
    change && `the input's "${change.part.name}" may change it`;
  const isOtherKey = ({ property: name }: Given): boolean =>
    isKeyOf(proposal, property, name) && !Object.hasOwn(translated, name);
  if (parentAs.includes(property))
    return blame(given.find((each) => each.value !== null && isOtherKey(each)));
  if (givesKeys(proposal, property)) return undefined;
  if (Object.hasOwn(translated, property))
    return keys.length > 0 ? `it is held by "${keys.join('" and "')}"` : undefined;

  const wraps = (each: Given): boolean =>
    wrappedIn(proposal, each).some((name) => overlap(proposal, name, property));
  const changing = given.find(
    (each) =>
      wraps(each) || mayChange(proposal, each.property, each.value, each.part.holds, condition),
  );
  if (changing) return blame(changing);
  const [other] =
    Object.entries(translated).find(([name, value]) =>
      mayChange(proposal, name, value, isObject(value) ? 'object' : 'value', condition),
    ) ?? [];
  if (other) return `"${other}" may change it`;

  const needed = sourceKeys(proposal, property) ? keys : [property];
  return nesting && needed.map((name) => whyUnset(proposal, nesting, name)).find(Boolean);
}

function mayChange(
  proposal: Proposal,
  name: string,
  value: unknown,
  holds: Part['holds'],
  { kind, property }: PropertyCondition,
): boolean {
  const isRelation = holds === 'build' || !!sourceKeys(proposal, name);
  const isComposite = holds === 'object' || isNested(value);
  if (name === property)
    return kind === 'relation' || isRelation || (isComposite && value !== null);
  if (isList(value) && isKeyFor(property, name)) return true;
  const keys = [property, ...(sourceKeys(proposal, property) ?? [])];
  const mayBeRelation = isRelation || isComposite || isList(value) || holds === 'id';
  return (
    mayBeRelation &&
    keys.some((key) => isKeyOf(proposal, name, key) && !Object.hasOwn(proposal.translated, key))
  );
}

function whyUnset(
  { given, translated, key }: Proposal,
  { parts, filled, leadsToParent }: Nesting,
  property: string,
): string | undefined {
  const sets = (part: Part): boolean => part.property === property && part.holds !== 'build';
  if (Object.hasOwn(translated, property) || Object.hasOwn(key, property)) return undefined;
  if (given.some(({ part }) => sets(part))) return undefined;
  // Whatever the ability would fill in.
  if (leadsToParent(property)) return 'the write may take that from its parent';
  return parts.some(sets) || filled.includes(property)
    ? undefined
    : 'nothing in this nested input can set it';
}

/** Whether `values` put its own word in place of a JSON value or a list, which a rule may then read. */
export function isVouchedFor(proposal: Proposal, property: string): boolean {
  const { given, translated, old, parentAs } = proposal;
  if (!Object.hasOwn(translated, property) || parentAs.includes(property)) return false;
  // The source would answer a to-many relation from the rows that it had before.
  const keys = sourceKeys(proposal, property);
  if (keys) return keys.length === 0;
  const hasKey = (name: string): boolean => isKeyFor(property, name) && !name.endsWith('s');
  const names = [...given.map((each) => each.property), ...Object.keys(translated)];
  const isToOne =
    names.some(hasKey) || (!!old && ['Id', 'ID', '_id'].some((end) => property + end in old));
  return (
    !isToOne &&
    given.some((each) => each.property === property || isKeyFor(property, each.property))
  );
}
