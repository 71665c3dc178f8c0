import type { GraphQLSchema } from 'graphql';
import type { PlannedSchema } from '../../plan/plan-schema.js';
import type { Problem } from '../../plan/problems.js';
import { fieldsOf } from '../../plan/shapes.js';
import { didYouMean } from '../../support/did-you-mean.js';
import { runtimeOf, type Runtime } from '../request/runtime.js';
import { markOf, unwrapped } from './wrapper-mark.js';

/** The mistakes that show only when the plan meets the options and the resolvers. */
export function setupProblems(
  schema: GraphQLSchema,
  planned: PlannedSchema,
  runtime: Runtime,
): Problem[] {
  const { plan, checks } = planned;
  const problems: Problem[] = [];
  const report = (coordinate: string, message: string): number =>
    problems.push({ coordinate, message });

  const loads = [...plan.fields.values()].flatMap(({ input }) => input?.loads ?? []);
  for (const { coordinate, subject } of loads.filter(
    (load) => !runtime.loaders.has(load.subject),
  )) {
    const hint = didYouMean(subject, runtime.loaders.keys());
    report(
      coordinate,
      `Nothing loads "${subject}". Add it to the loaders or the sources option.${hint}`,
    );
  }
  if (checks.length === 0 && loads.length === 0 && planned.problems.length === 0) {
    const name = runtime.options.directiveName ?? 'canCan';
    report(
      'schema',
      `There is nothing to guard. Add @${name} directives or defaultAction, and check that no earlier step drops directives.`,
    );
  }

  const earlier = runtimeOf(schema);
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
