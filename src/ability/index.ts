export type { Ability } from './ability.js';
export { AccessDenied } from './access-denied.js';
export type { AbilityBuilder } from './builder.js';
export type { Condition } from './conditions/condition.js';
export { createAbility, defineAbility, type AbilityOptions } from './define-ability.js';
export type { Explanation } from './explain.js';
export type { AbilityJSON } from './json.js';
export type { Rule } from './rule.js';
export type { Vocabulary } from './vocabulary.js';
