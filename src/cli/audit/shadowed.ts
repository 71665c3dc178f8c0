import { ownRulebook } from '../../ability/ability.js';
import type { Clause } from '../../ability/clause.js';
import { and, not, type Condition } from '../../ability/conditions/condition.js';
import type { Rulebook } from '../../ability/rulebook.js';
import type { Rule } from '../../ability/rule.js';
import { withinBudget } from '../../reach/compare/budget.js';
import { atLeast, atMost } from '../../reach/compare/code.js';
import { searchAmong } from '../../reach/compare/search.js';
import { ANY_OTHER, ruleInWords, type Role } from '../../reach/role.js';
import { groupBy, memoize } from '../../support/collections.js';
import { readCondition } from '../baseline/read-condition.js';
import { storeCondition } from '../baseline/store-condition.js';
import { sentence, toPhrases } from '../matrix/words.js';
import type { Warning } from '../report.js';

/** The rules that decide nothing, because later ones always do. Where it is not sure, it is silent. */
export function shadowed(roles: readonly Role[]): Warning[] {
  const found = roles.flatMap(({ name, ability }) => {
    const rulebook = ownRulebook(ability);
    return rulebook ? shadowedIn(rulebook).map((what) => ({ what, name })) : [];
  });
  return [...groupBy(found, ({ what }) => what)].map(([what, holders]) => ({
    code: 'shadowed',
    message: `The rule ${what} decides nothing for ${[...new Set(holders.map(({ name }) => name))].join(', ')}, because later rules always do.`,
  }));
}

function shadowedIn(rulebook: Rulebook): string[] {
  const searchIn = memoize((clauses: readonly Clause[]) => shadowTest(clauses));
  return rulebook.definition.rules.flatMap((rule) => {
    const lists = rule.actions.flatMap((action) =>
      rule.subjects.flatMap((subject) =>
        attributesOf(rule).map((attribute) => ({
          all: rulebook.allClauses(action, subject),
          clauses: rulebook.clauses(action, subject, attribute),
        })),
      ),
    );
    const own = lists[0]?.clauses.find((clause) => clause.rule === rule);
    const isShadowed = lists.every(({ all, clauses }) => {
      const rank = clauses.findLastIndex((clause) => clause.rule === rule);
      return rank > 0 && searchIn(all)(clauses.slice(0, rank + 1).reverse());
    });
    if (!own || !isShadowed) return [];
    const words = rule.predicate ? 'its code matches' : sentence(toPhrases(own.condition));
    return [`"${ruleInWords(rule)}"${words && ` (if ${words})`}`];
  });
}

/** A `can` on attributes also opens the record as a whole. */
function attributesOf({ effect, attributes }: Rule): readonly (string | undefined)[] {
  if (!attributes) return [ANY_OTHER];
  return effect === 'can' ? [...attributes, undefined] : attributes;
}

/** Whether the first of some clauses matches records, but only those that the others match. */
function shadowTest(all: readonly Clause[]): (clauses: readonly Clause[]) => boolean {
  const bounds = new Map(
    all.map((clause) => {
      const stored = readCondition(storeCondition(clause.condition), clause.name());
      return [clause, { matches: atMost(stored), misses: not(atLeast(stored)) }];
    }),
  );
  const search = withinBudget(() =>
    searchAmong([...bounds.values()].flatMap(({ matches, misses }) => [matches, misses])),
  );
  const isMet = (parts: readonly Condition[]): boolean | undefined =>
    search && withinBudget(() => !!search(and(parts)));
  return (clauses) => {
    const [own, ...later] = clauses.flatMap((clause) => bounds.get(clause) ?? []);
    if (!own) return false;
    return (
      isMet([own.matches, ...later.map(({ misses }) => misses)]) === false && !!isMet([own.matches])
    );
  };
}
