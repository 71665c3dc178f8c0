import type { GraphQLSchema } from 'graphql';
import { recordsWithin } from '../../plan/input-graph.js';
import type { FieldPlan, Plan } from '../../plan/plan.js';
import { surveySchema } from '../../plan/survey.js';
import { memoize } from '../../support/collections.js';

/**
 * Tells the fields that a transaction wraps when a mutation reaches them: those of the root type or
 * of a namespace below it that load or build, and any other that builds.
 */
export function writingFields(schema: GraphQLSchema, plan: Plan): (field: FieldPlan) => boolean {
  const namespaces = new Set([...surveySchema(schema).mutationOnly].map(({ name }) => name));
  return memoize(({ input, coordinate }: FieldPlan) => {
    const { loads, builds } = recordsWithin(plan.inputs, input ? [input] : []);
    return (
      builds.length > 0 || (loads.length > 0 && namespaces.has(coordinate.split('.')[0] ?? ''))
    );
  });
}
