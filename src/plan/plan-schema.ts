import type { GraphQLNamedType, GraphQLSchema } from 'graphql';
import { memoize } from '../support/collections.js';
import { readAnnotations } from './annotations.js';
import { keyFinder, reportKeyMistakes } from './build-keys.js';
import { findUnguarded } from './coverage.js';
import { usablesWithin } from './input-graph.js';
import { planInputTypes } from './input-types.js';
import { planFields } from './plan-field.js';
import { planObjects, planType } from './plan-type.js';
import type { Check, FieldPlan, Plan } from './plan.js';
import type { Planner, TypePlanner } from './planner.js';
import type { Problem, Report } from './problems.js';
import { surveySchema } from './survey.js';

export interface PlanOptions {
  readonly directiveName?: string | undefined;
  readonly defaultAction?: string | undefined;
}

export interface PlannedSchema {
  readonly plan: Plan;
  /** Misused directives. A plan with any must not be enforced. */
  readonly problems: readonly Problem[];
  /** What `strict` refuses. */
  readonly unguarded: readonly Problem[];
  /** Every question that the plan has made. It grows as `plan.check` makes those of inputs. */
  readonly checks: readonly Check[];
  /** Every subject that a check may be about. */
  readonly subjects: ReadonlySet<string>;
}

export function planSchema(schema: GraphQLSchema, options: PlanOptions = {}): PlannedSchema {
  const problems: Problem[] = [];
  const report: Report = (coordinate, message) => problems.push({ coordinate, message });
  const checks: Check[] = [];
  const checkFor = memoize((subject: string) =>
    memoize((action: string) =>
      memoize((attribute: string | undefined) => {
        const check = { action, subject, attribute };
        checks.push(check);
        return check;
      }),
    ),
  );

  const survey = surveySchema(schema);
  const typePlanner: TypePlanner = {
    schema,
    survey,
    report,
    annotations: readAnnotations(schema, options.directiveName ?? 'canCan', report),
    check: (action, subject, attribute) => checkFor(subject)(action)(attribute ?? undefined),
  };
  const typePlans = survey.objectTypes.map(
    (type) => [type, planType(typePlanner, type, options.defaultAction)] as const,
  );
  const types = new Map(typePlans.map(([{ name }, typePlan]) => [name, typePlan]));
  const objects = memoize((type: GraphQLNamedType) => planObjects(typePlanner, types, type));
  const planner: Planner = { ...typePlanner, types, objects };

  const inputTypes = planInputTypes(planner);
  const fields = new Map<string, FieldPlan>();
  for (const [type, typePlan] of typePlans) {
    for (const field of planFields(planner, inputTypes, type, typePlan))
      fields.set(field.coordinate, field);
  }
  const inputs = inputTypes.planned;
  reportKeyMistakes(planner, fields, inputs);
  const plan: Plan = {
    types,
    fields,
    inputs,
    check: typePlanner.check,
    rowNames: inputTypes.rowNames,
    keysAmong: keyFinder(inputs),
  };
  const subjects = new Set([...checks.map(({ subject }) => subject), ...subjectsOfInputs(plan)]);
  return { plan, problems, unguarded: findUnguarded(schema, survey, plan), checks, subjects };
}

function subjectsOfInputs({ fields, inputs }: Plan): string[] {
  const all = [...fields.values()].flatMap(({ input }) => input ?? []);
  const usables = usablesWithin(
    inputs,
    all.flatMap((input) => input.fields),
  );
  return [
    ...usables.flatMap(({ guards }) => guards.flatMap(({ subject }) => subject ?? [])),
    ...all.flatMap(
      ({ site, loaded }) => loaded ?? (site.operation ? site.coordinate : site.parent.subjects),
    ),
  ];
}
