import type { GraphQLSchema } from 'graphql';
import type { PlannedSchema } from '../../plan/plan-schema.js';
import type { Problem } from '../../plan/problems.js';
import { fieldsOf } from '../../plan/shapes.js';
import { isMercuriusGateway } from '../request/delegated.js';
import type { Runtime } from '../request/runtime.js';
import { markOf, unwrapped } from './wrapper-mark.js';
import { transactionProblems, writeProblems } from './write-problems.js';

/** The mistakes that show only when the plan meets the options and the resolvers. */
export function setupProblems(
  schema: GraphQLSchema,
  planned: PlannedSchema,
  runtime: Runtime,
  earlier: Runtime | undefined,
): Problem[] {
  const { plan, checks } = planned;
  const problems = [...writeProblems(runtime), ...transactionProblems(runtime)];
  const report = (coordinate: string, message: string): number =>
    problems.push({ coordinate, message });

  const hasInput = [...plan.fields.values()].some(({ input }) => input);
  if (checks.length === 0 && !hasInput && planned.problems.length === 0) {
    const name = runtime.options.directiveName ?? 'canCan';
    report(
      'schema',
      `There is nothing to guard. Add @${name} directives or defaultAction, and check that no earlier step drops directives.`,
    );
  }

  if (isMercuriusGateway(schema)) {
    report(
      'schema',
      "A Mercurius gateway cannot be guarded: the client's aliases decide what its records hold. Guard each service instead.",
    );
  }

  for (const typeName of plan.types.keys()) {
    const type = schema.getType(typeName);
    for (const { name, resolve } of Object.values(type ? fieldsOf(type) : {})) {
      if (!resolve) continue;
      const coordinate = `${typeName}.${name}`;
      const found = markOf(resolve);
      if (found?.coordinate === coordinate && found.runtime !== earlier) {
        report(
          typeName,
          'It was guarded as part of another schema, whose options would be lost. Merge first, then call applyCanCan once.',
        );
      }
      if (!earlier && plan.fields.get(coordinate)?.hint && unwrapped(resolve, coordinate)) {
        report(coordinate, 'A hint resolves itself, so this resolver would never run. Remove it.');
      }
    }
  }
  return problems;
}
