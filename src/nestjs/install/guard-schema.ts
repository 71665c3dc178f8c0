import type { GqlModuleOptions } from '@nestjs/graphql';
import type { GraphQLSchema } from 'graphql';
import { applyCanCan } from '../../guard/install/apply.js';
import type { CanCanOptions } from '../../guard/request/options.js';
import type { Element } from '../../plan/elements.js';
import { planSchema } from '../../plan/plan-schema.js';
import { problemsError, type Problem } from '../../plan/problems.js';
import type { Handler } from '../calls/handlers.js';
import type { Checks } from '../metadata/checks.js';
import { loadDeferred, type Class } from '../metadata/storage.js';
import { annotate } from './annotate.js';
import { connect } from './connect.js';
import { uncheckedReferences, unknownRecords, wishesOf } from './handler-problems.js';
import { nameProperties } from './renamed-inputs.js';
import { lostUses, usesIn, usesOn } from './uses.js';

/** What Nest made a schema from. */
interface Source {
  readonly given: GqlModuleOptions;
  readonly handlers: readonly Handler[];
  readonly classes: ReadonlyMap<string, Class>;
  readonly files: readonly (readonly [coordinate: string, Element])[];
}

const LOST_IN_MERGE =
  'Merging the files of typePaths dropped its check. Declare it in one file, or the same in each.';
const LOST_IN_TRANSFORM =
  'transformSchema dropped its check. Keep the extensions and the astNode of what it copies.';

/** Writes the decorators into the schema, runs the user's `transformSchema`, and guards the result. */
export async function guardSchema(
  made: GraphQLSchema,
  source: Source,
  options: CanCanOptions,
  checks: Checks,
): Promise<{ readonly schema: GraphQLSchema; readonly isOpen: boolean }> {
  const { directiveName } = checks;
  // A schema that Nest was given whole is the user's, and has none of Nest's resolvers.
  const later = made === source.given.schema ? [] : prepare(made, source, options, checks);

  const inFiles = source.files.map(([at, each]) => [at, usesOn(each, directiveName)] as const);
  const before = usesIn(made, directiveName);
  const schema = (await source.given.transformSchema?.(made)) ?? made;
  refuse([
    ...lostUses(inFiles, before, LOST_IN_MERGE),
    ...lostUses(before, usesIn(schema, directiveName), LOST_IN_TRANSFORM),
  ]);

  const hasWishes = source.handlers.some((handler) => wishesOf(handler).length > 0);
  const isOpen = !hasWishes && hasNothingToGuard(schema, options);
  const guarded = isOpen ? schema : applyCanCan(schema, options);
  refuse(later);
  return { schema: guarded, isOpen };
}

/** Its problems wait for those of `applyCanCan`, which may be their cause. */
function prepare(
  made: GraphQLSchema,
  { given, classes, handlers }: Source,
  options: CanCanOptions,
  checks: Checks,
): Problem[] {
  loadDeferred();
  const annotated = annotate(made, classes, handlers, checks);
  const { plan } = planSchema(made, options);
  nameProperties(annotated, plan, checks.directiveName);
  const references = handlers.filter(({ name }) => name === '__resolveReference');
  connect(annotated, plan, given.fieldResolverEnhancers?.includes('guards') ? references : []);
  return [
    ...[...annotated.served].flatMap(([coordinate, served]) =>
      served.handlers.flatMap((each) =>
        unknownRecords(each, plan, plan.fields.get(coordinate)?.input),
      ),
    ),
    ...references.flatMap((each) => unknownRecords(each, plan)),
    ...uncheckedReferences(references, checks),
  ];
}

function hasNothingToGuard(schema: GraphQLSchema, options: CanCanOptions): boolean {
  const { checks, problems, plan } = planSchema(schema, options);
  const hasInputs = [...plan.fields.values()].some(({ input }) => input);
  return !options.strict && !hasInputs && checks.length + problems.length === 0;
}

function refuse(problems: readonly Problem[]): void {
  if (problems.length > 0) throw problemsError('CanCanModule', problems);
}
