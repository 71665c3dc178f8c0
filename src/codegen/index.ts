import type { GraphQLSchema } from 'graphql';
import { planSchema } from '../plan/plan-schema.js';
import { problemsError } from '../plan/problems.js';
import { surveySchema } from '../plan/survey.js';
import { auditedFields } from '../reach/audited.js';
import { readConfig, type CodegenConfig } from './config.js';
import { printVocabulary } from './print-vocabulary.js';

export type { CodegenConfig };

const NOTHING_GUARDED = {
  coordinate: 'schema',
  message: 'Nothing is guarded. Load the schema from its SDL: introspection drops directives.',
};

/**
 * A GraphQL Code Generator plugin. It writes `CanCanVocabulary`: the actions, subjects and
 * attributes that the schema's directives ask about, for `defineAbility<CanCanVocabulary>`.
 *
 * @example
 * generates:
 *   src/vocabulary.ts:
 *     plugins: [graphql-cancan/codegen]
 *     config: { mappers: { Post: './records.js#Post' } }
 */
export function plugin(
  schema: GraphQLSchema,
  _documents: unknown,
  config: CodegenConfig = {},
): string {
  const settings = readConfig(config);
  const planned = planSchema(schema, settings);
  const { plan, problems, checks } = planned;
  // This adds the checks on inputs to `checks`.
  auditedFields(surveySchema(schema), plan);
  if (problems.length > 0 || checks.length === 0) {
    throw problemsError(
      'graphql-cancan/codegen',
      problems.length > 0 ? problems : [NOTHING_GUARDED],
    );
  }
  return printVocabulary(schema, planned, settings);
}
