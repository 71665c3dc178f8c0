import { getNullableType, isInputObjectType, type GraphQLArgument } from 'graphql';
import { unique } from '../support/collections.js';
import { isGuarding, type Annotation } from './annotation.js';
import { defaultOf } from './input-value.js';
import { agreed } from './plan-load.js';
import type { BuildPlan, LoadPlan } from './plan.js';
import type { Planner } from './planner.js';
import { otherSubjects } from './record-subjects.js';

export function planBuild(
  planner: Planner,
  argument: GraphQLArgument,
  coordinate: string,
  annotations: readonly Annotation[],
  loads: readonly LoadPlan[],
): BuildPlan | undefined {
  const building = annotations.filter(isGuarding).filter(({ builds }) => builds);
  const subject = agreed(planner, coordinate, building, 'builds');
  if (subject === undefined) return undefined;

  const type = getNullableType(argument.type);
  if (!isInputObjectType(type)) {
    planner.report(
      coordinate,
      '"builds" takes one input object. Move it to an argument of an input type, not a list.',
    );
    return undefined;
  }
  const others = otherSubjects(planner, subject);
  if (others) planner.report(coordinate, `${others} Name the subject in "builds".`);
  const actions = unique(building.map(({ action }) => action));
  const isCreate = actions.includes('create');
  if (isCreate && actions.length > 1) {
    planner.report(
      coordinate,
      '"create" builds a new record and any other action changes a loaded one, so one input cannot do both. Give each a field of its own.',
    );
  }
  const [base, second] = isCreate ? [] : loads.filter((load) => load.subject === subject);
  if (!isCreate && (!base || base.isList || second)) {
    planner.report(
      coordinate,
      `To ${actions.join(' and ')} a ${subject}, the field must load exactly one. Put loads: "${subject}" on a single key.`,
    );
  }
  return {
    argument: argument.name,
    subject,
    as: agreed(planner, coordinate, building, 'as') ?? `new${subject}`,
    isCreate,
    checks: unique(
      building.map(({ action, attribute }) => planner.check(action, subject, attribute)),
    ),
    attributes: Object.values(type.getFields())
      .filter(({ name }) => `${type.name}.${name}` !== base?.coordinate)
      .map((field) => ({
        name: field.name,
        defaultValue: defaultOf(field),
        checks: actions.map((action) => planner.check(action, subject, field.name)),
      })),
  };
}
