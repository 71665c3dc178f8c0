import { isObject, kindOf } from '../../support/values.js';
import { ownRulebook } from '../ability.js';
import { decideForAll, decideForSome, permittedBy } from '../clause.js';
import { subjectsCovering } from '../definition.js';
import type { Rulebook } from '../rulebook.js';
import type { Authority } from './authority.js';
import { caslClauses, isCaslAbility } from './casl.js';
import { customAuthority, isCustomAbility } from './custom.js';
import { withLooseRules } from './loose-rules.js';

/** One of this library's abilities, a CASL ability, or any object with a `can` method. */
export interface AnyAbility {
  readonly can: (...args: never) => unknown;
}

/** `revise` has the last word on the clauses of an ability whose rules can be read. */
export function authorityOf(
  ability: unknown,
  revise = (clauses: Authority['clauses']) => clauses,
): Authority {
  const rulebook = ownRulebook(ability);
  if (rulebook) return fromClauses(revise(ownClauses(rulebook)), true);
  if (isCaslAbility(ability)) return fromClauses(revise(caslClauses(ability)), false);
  if (isCustomAbility(ability)) return customAuthority(ability);
  throw new TypeError(
    `Expected an ability, but got ${kindOf(ability)}${isObject(ability) ? ' with no can() method' : ''}. ` +
      'Put one in context.ability, for guests too, or return one from the ability option.',
  );
}

function ownClauses(rulebook: Rulebook): Authority['clauses'] {
  const { rules, inherits } = rulebook.definition;
  return withLooseRules(rulebook.clauses.bind(rulebook), rules, (subject) =>
    subjectsCovering(subject, inherits),
  );
}

function fromClauses(clauses: Authority['clauses'], isNative: boolean): Authority {
  return {
    clauses,
    forSome: (action, subject, attribute) => decideForSome(clauses(action, subject, attribute)),
    forAll: (action, subject, attribute) => decideForAll(clauses(action, subject, attribute)),
    scope: (action, subject, attribute) => permittedBy(clauses(action, subject, attribute)),
    isNative,
    hasRules: true,
  };
}
