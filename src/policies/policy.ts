import { Ability } from '../ability/ability.js';
import type { Rule } from '../ability/rule.js';
import type { Vocabulary } from '../ability/vocabulary.js';
import type { Fields } from '../support/values.js';
import { assertSettled, assertUser, type RequestArgument } from './inputs.js';
import type { Settings } from './settings.js';

/**
 * What `defineRoles` and `defineAuthorizers` return.
 *
 * @example
 * policy.abilityFor(user, { shareToken }).can('read', 'Post', post);
 */
export interface Policy<V extends Vocabulary = Vocabulary, User = unknown, Request = unknown> {
  /** What this user may do in this request. A guest is `null` or `undefined`. */
  readonly abilityFor: (user: User, ...request: RequestArgument<Request>) => Ability<V>;
}

export function policyOf<V extends Vocabulary, User, Request>(
  settings: Settings,
  rulesFor: (user: Fields | null | undefined, request: unknown) => Rule[],
): Policy<V, User, Request> {
  return Object.freeze({
    abilityFor(user: unknown, request?: unknown) {
      assertUser(user);
      assertSettled(request, 'The request data');
      return new Ability<V>({ ...settings, rules: rulesFor(user, request) });
    },
  });
}
