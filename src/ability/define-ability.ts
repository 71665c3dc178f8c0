import { readKnownKeys } from '../support/read.js';
import { Ability } from './ability.js';
import { collectRules, type AbilityBuilder } from './builder.js';
import { readSettings } from './definition.js';
import { definitionFromJSON } from './json.js';
import type { OneOrMany, SubjectOf, Vocabulary } from './vocabulary.js';

export interface AbilityOptions<V extends Vocabulary = Vocabulary> {
  /** `{ Admin: 'User' }` makes the rules for `User` apply to `Admin` too. */
  readonly inherits?: { readonly [Subject in SubjectOf<V>]?: OneOrMany<SubjectOf<V>> };
  /** `'null'` reads a property that a record lacks as null, for document stores. */
  readonly missingAttributes?: 'throw' | 'null';
}

/**
 * Defines what one user may do. The last matching rule wins, and no match denies.
 *
 * @example
 * const ability = defineAbility(({ can, cannot }) => {
 *   can('manage', 'Post', { authorId: user.id });
 *   cannot('destroy', 'Post', { locked: true }).because('The post is locked.');
 * });
 */
export function defineAbility<V extends Vocabulary = Vocabulary>(
  define: (builder: AbilityBuilder<V>) => unknown,
  options: AbilityOptions<NoInfer<V>> = {},
): Ability<V> {
  const { inherits, missingAttributes } = readSettings(
    readKnownKeys(options, 'options', ['inherits', 'missingAttributes']),
  );
  const { rules, aliases } = collectRules(define);
  return new Ability({ rules, aliases, inherits, missingAttributes });
}

/**
 * Rebuilds an ability from what `toJSON()` gave. Anything it cannot read throws.
 *
 * @example
 * const ability = createAbility(await response.json());
 */
export function createAbility<V extends Vocabulary = Vocabulary>(json: unknown): Ability<V> {
  return new Ability(definitionFromJSON(json));
}
