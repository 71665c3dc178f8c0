import { isObject, kindOf } from '../../support/values.js';
import { ownRulebook } from '../ability.js';
import { decideForAll, decideForSome, permittedBy } from '../clause.js';
import type { Authority } from './authority.js';
import { caslClauses, isCaslAbility } from './casl.js';
import { customAuthority, isCustomAbility } from './custom.js';

/** One of this library's abilities, a CASL ability, or any object with a `can` method. */
export interface AnyAbility {
  readonly can: (...args: never) => unknown;
}

export function authorityOf(ability: unknown): Authority {
  const rulebook = ownRulebook(ability);
  if (rulebook) return fromClauses(rulebook.clauses.bind(rulebook), true);
  if (isCaslAbility(ability)) return fromClauses(caslClauses(ability), false);
  if (isCustomAbility(ability)) return customAuthority(ability);
  throw new TypeError(
    `Expected an ability, but got ${kindOf(ability)}${isObject(ability) ? ' with no can() method' : ''}. ` +
      'Put one in context.ability, for guests too, or return one from the ability option.',
  );
}

function fromClauses(clauses: Authority['clauses'], isNative: boolean): Authority {
  return {
    clauses,
    forSome: (action, subject, attribute) => decideForSome(clauses(action, subject, attribute)),
    forAll: (action, subject, attribute) => decideForAll(clauses(action, subject, attribute)),
    scope: (action, subject, attribute) => permittedBy(clauses(action, subject, attribute)),
    isNative,
  };
}
