import { getNamedType, isInputObjectType, type GraphQLInputType } from 'graphql';
import { unique } from '../support/collections.js';
import { isGuarding, type Annotation } from './annotation.js';
import { plural } from './names.js';
import { agreed } from './plan-load.js';
import type { BuildPlan, Check } from './plan.js';
import type { Planner } from './planner.js';
import { otherSubjects } from './record-subjects.js';
import { listDepth } from './shapes.js';

/** With no `type`, the directive is on a field. */
export function planBuild(
  planner: Planner,
  type: GraphQLInputType | undefined,
  coordinate: string,
  annotations: readonly Annotation[],
): BuildPlan | undefined {
  const building = annotations.filter(isGuarding).filter(({ builds }) => builds);
  const subject = agreed(planner, coordinate, building, 'builds');
  if (subject === undefined) return undefined;

  const depth = type ? listDepth(type) : 0;
  if (type && (depth > 1 || !isInputObjectType(getNamedType(type)))) {
    planner.report(
      coordinate,
      '"builds" takes one input object or a list of them. To build from arguments, move it to the field.',
    );
    return undefined;
  }
  const others = otherSubjects(planner, subject);
  if (others) planner.report(coordinate, `${others} Name the subject in "builds".`);
  const isCreate = building.some(({ action }) => action === 'create');
  if (isCreate && building.some(({ action }) => action !== 'create')) {
    planner.report(
      coordinate,
      '"create" builds a new record and any other action changes a loaded one, so one input cannot do both. Give each a field of its own.',
    );
  }
  const mayCreate = isCreate || building.some(({ orCreate }) => orCreate);
  // Only a directive with orCreate gives up its action, so a second one is never lost.
  const checks = (isNew: boolean): readonly Check[] =>
    unique(
      building.map(({ action, attribute, orCreate }) =>
        planner.check(isNew && orCreate ? 'create' : action, subject, attribute),
      ),
    );
  const as = agreed(planner, coordinate, building, 'as');
  const asList = as ?? plural(`new${subject}`);
  return {
    coordinate,
    subject,
    typeName: type && getNamedType(type).name,
    isList: depth > 0,
    as: depth > 0 ? asList : (as ?? `new${subject}`),
    asList,
    toUpdate: isCreate ? [] : checks(false),
    toCreate: mayCreate ? checks(true) : [],
  };
}
