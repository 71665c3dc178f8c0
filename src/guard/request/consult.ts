import type { GraphQLSchema } from 'graphql';
import { authorityOf } from '../../ability/foreign/authority-of.js';
import type { Authority } from '../../ability/foreign/authority.js';
import type { Plan } from '../../plan/plan.js';
import { fail } from '../../support/values.js';
import { refusingEnumNames } from './enum-names.js';
import type { CanCanOptions } from './options.js';

/** How one schema's guard reads any ability. */
export function consulting(
  schema: GraphQLSchema,
  plan: Plan,
  { attributeRules }: CanCanOptions,
): (ability: unknown) => Authority {
  const revise = refusingEnumNames(schema, plan);
  return (ability) => {
    const authority = authorityOf(ability, revise);
    return attributeRules && !authority.hasRules
      ? fail(
          'options.attributeRules needs an ability whose rules can be read: one from defineAbility or CASL.',
        )
      : authority;
  };
}
