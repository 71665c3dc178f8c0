import type { GraphQLSchema } from 'graphql';
import { missingFrom, replacedUses, usesIn } from '../../plan/lost-directives.js';
import type { Problem } from '../../plan/problems.js';
import type { CanCanOptions } from '../request/options.js';
import type { Runtime } from '../request/runtime.js';

/** The checks that were written, or that an earlier call enforced, and that this call would not. */
export function lostChecks(
  schema: GraphQLSchema,
  options: CanCanOptions,
  earlier: Runtime | undefined,
): Problem[] {
  const name = options.directiveName ?? 'canCan';
  const written = [...replacedUses(schema, name), ...(earlier ? usesIn(earlier.schema, name) : [])];
  return [
    ...(earlier ? changedOptions(earlier.options, options) : []),
    ...missingFrom(schema, written).map(({ coordinate }) => ({
      coordinate,
      message: `Another definition has replaced one with @${name}, whose check would be lost. Define it once, or repeat the directive in each.`,
    })),
  ];
}

/** These options decide which checks there are, so another value would drop the earlier ones. */
function changedOptions(earlier: CanCanOptions, merged: CanCanOptions): Problem[] {
  const before = { directiveName: 'canCan', ...earlier };
  return (['directiveName', 'defaultAction'] as const).flatMap((name) => {
    const [was, is] = [before[name], merged[name]];
    if (was === undefined || is === undefined || was === is) return [];
    return {
      coordinate: `options.${name}`,
      message: `The schema is already guarded with "${was}", and those checks would be lost. Call applyCanCan once.`,
    };
  });
}
