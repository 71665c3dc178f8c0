import { isSchema, type GraphQLSchema } from 'graphql';
import type { AnyAbility } from '../../ability/foreign/authority-of.js';
import { runtimeOf } from '../../guard/request/runtime.js';
import { viewOf } from '../../guard/request/view.js';
import { fail, kindOf } from '../../support/values.js';
import { viewsOf } from './views.js';

/**
 * The guarded schema, less what the ability can never reach. It is still guarded by each request's
 * own ability. Abilities that hide the same things get the same object, so call it for each request.
 *
 * @example
 * createYoga({ schema: ({ request }) => visibleSchema(guarded, abilityOf(request)) });
 */
export function visibleSchema(guarded: GraphQLSchema, ability: AnyAbility): GraphQLSchema {
  if (!isSchema(guarded)) fail(`visibleSchema takes a GraphQLSchema, not ${kindOf(guarded)}.`);
  const runtime =
    runtimeOf(guarded) ??
    fail(
      'visibleSchema was given a schema that is not guarded. Pass the one that applyCanCan returns.',
    );

  const known = runtime.views.get(guarded);
  if (known) return known(ability);
  if (viewOf(guarded))
    fail(
      "visibleSchema was given a changed copy of a viewer's schema. Pass the one that applyCanCan returns.",
    );
  const viewFor = viewsOf(guarded, runtime);
  runtime.views.set(guarded, viewFor);
  return viewFor(ability);
}
