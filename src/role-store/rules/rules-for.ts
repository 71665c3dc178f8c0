import { readConditions } from '../../ability/conditions/read.js';
import { ruleFromJSON } from '../../ability/json.js';
import type { Rule } from '../../ability/rule.js';
import { readAnswer } from '../../policies/inputs.js';
import { assertFilters } from './filter-problems.js';
import type { Filters } from './filters.js';
import { byRank, placeOf, type Holder } from './holder.js';
import { ruleFromText, type StoredRule } from './stored-rule.js';
import { withUserValues } from './user-references.js';

interface Asker {
  readonly user: unknown;
  readonly request: unknown;
}

/** The rules of these roles and groups for one request. One that cannot be read fails them all. */
export function storedRulesFor(holders: readonly Holder[], filters: Filters, asker: Asker): Rule[] {
  return holders
    .flatMap((holder) =>
      holder.rules.map(({ id, text }) => ({
        holder,
        id,
        ...ruleFromText(text, placeOf(holder, id)),
      })),
    )
    .sort(byRank)
    .flatMap(({ holder, id, json }) => {
      const rule = ruleFor(json, placeOf(holder, id), filters, asker);
      return rule ? { ...rule, role: holder.name } : [];
    });
}

function ruleFor(
  { filters: calls = {}, conditions: own, ...rest }: StoredRule,
  place: string,
  filters: Filters,
  { user, request }: Asker,
): Rule | undefined {
  assertFilters(calls, filters, place);
  // Before the filters, so that a missing attribute is not an error on Fridays only.
  const rule = ruleFromJSON(
    own ? { ...rest, conditions: withUserValues(own, `${place}.conditions`, user) } : rest,
    place,
  );
  const parts = rule.conditions ? [rule.conditions] : [];
  for (const [name, parameters] of Object.entries(calls)) {
    const { when, conditions } = filters.get(name) ?? {};
    const at = `${place}.filters.${name}`;
    if (when && !readAnswer(when(parameters, user, request), at)) return undefined;
    if (conditions) parts.push(readConditions(conditions(parameters, user, request), at));
  }
  const conditions = parts.length > 1 ? readConditions({ $and: parts }, place) : parts[0];
  return conditions ? { ...rule, conditions } : rule;
}
