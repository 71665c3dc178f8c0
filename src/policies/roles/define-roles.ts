import { collectRules } from '../../ability/builder.js';
import type { Rule } from '../../ability/rule.js';
import type { Vocabulary } from '../../ability/vocabulary.js';
import { readList, readString } from '../../support/read.js';
import { isIterable, reject, type Fields } from '../../support/values.js';
import { readAnswer } from '../inputs.js';
import { policyOf, type Policy } from '../policy.js';
import { readPolicyOptions, type PolicyOptions, type Settings } from '../settings.js';
import { collectRoles, type Layer, type RolesBuilder } from './builder.js';
import { layersByRole } from './layers.js';

/**
 * Defines roles. One defined earlier outranks one defined later.
 *
 * @example
 * const roles = defineRoles(({ role }) => {
 *   role('banned', { when: (user) => user?.banned }, ({ cannot }) => { cannot('manage', 'Post'); });
 *   role('editor', {}, ({ can }) => { can('update', 'Post'); });
 * });
 */
export function defineRoles<V extends Vocabulary = Vocabulary, User = unknown, Request = unknown>(
  define: (builder: RolesBuilder<V, User, Request>) => unknown,
  options: PolicyOptions<NoInfer<V>> = {},
): Policy<V, User, Request> {
  const settings = readPolicyOptions(options);
  const roles = [...layersByRole(collectRoles(define))];

  return policyOf(settings, (user, request) => {
    let names: ReadonlySet<string> | undefined;
    const held = roles.filter(([{ name, when }]) =>
      when
        ? inRole(name, user, () => readAnswer(when(user, request), 'when'))
        : (names ??= roleNames(user, settings)).has(name),
    );
    const lowestFirst = [...new Set(held.flatMap(([, layers]) => layers))].reverse();
    return lowestFirst.flatMap((layer) =>
      inRole(layer.name, user, () => rulesOf(layer, user, request)),
    );
  });
}

// Reading an unloaded or misshapen `roles` as "none" would skip a role that bans.
function roleNames(user: Fields | null | undefined, settings: Settings): Set<string> {
  const names = user ? user.roles : null;
  if (names === null || (names === undefined && settings.missingAttributes === 'null')) {
    return new Set();
  }
  if (!isIterable(names)) return reject('user.roles', 'a list of names ([] for none)', names);
  return new Set(readList([...names], 'user.roles', readString));
}

function rulesOf({ name, body }: Layer, user: unknown, request: unknown): Rule[] {
  const { rules, aliases } = collectRules((builder) => body?.(builder, user, request));
  if (aliases.size > 0) {
    throw new TypeError(
      "An alias would change other roles' rules too. Use the aliases option of defineRoles.",
    );
  }
  return rules.map((rule) => ({ ...rule, role: name }));
}

function inRole<T>(name: string, user: unknown, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const place = `In role "${name}"${user ? '' : ', for a guest'}`;
    throw new TypeError(`${place}: ${error.message}`, { cause: error });
  }
}
