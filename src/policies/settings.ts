import type { AbilityOptions } from '../ability/define-ability.js';
import { readSettings, type Definition } from '../ability/definition.js';
import type { ActionOf, OneOrMany, Vocabulary } from '../ability/vocabulary.js';
import { readKnownKeys } from '../support/read.js';

/**
 * The options of `defineAbility`, and the aliases that hold for every user.
 *
 * @example
 * defineRoles(define, { aliases: { modify: ['update', 'destroy'] }, inherits: { Admin: 'User' } });
 */
export interface PolicyOptions<V extends Vocabulary = Vocabulary> extends AbilityOptions<V> {
  readonly aliases?: { readonly [Alias in ActionOf<V>]?: OneOrMany<ActionOf<V>> };
}

/** All of an ability but its rules. */
export type Settings = Omit<Definition, 'rules'>;

export function readPolicyOptions(options: unknown, otherKeys: readonly string[] = []): Settings {
  const known = ['aliases', 'inherits', 'missingAttributes', ...otherKeys];
  return readSettings(readKnownKeys(options, 'options', known));
}
