import {
  isAbstractType,
  isUnionType,
  type GraphQLNamedType,
  type GraphQLObjectType,
} from 'graphql';
import { unique } from '../support/collections.js';
import {
  isGuarding,
  marksPublic,
  withInherited,
  type Annotation,
  type Guarding,
} from './annotation.js';
import type { Annotations } from './annotations.js';
import type { Check, ObjectsPlan, TypePlan } from './plan.js';
import type { TypePlanner } from './planner.js';
import { concreteTypes, operationOf } from './shapes.js';

export function typeAnnotations(
  annotations: Annotations,
  type: GraphQLObjectType,
): readonly Annotation[] {
  return withInherited(
    annotations.guards(type),
    type.getInterfaces().flatMap((each) => annotations.guards(each)),
  );
}

export function planType(
  planner: TypePlanner,
  type: GraphQLObjectType,
  defaultAction: string | undefined,
): TypePlan {
  const { name } = type;
  const own = planner.annotations.guards(type);
  const isPublic = marksPublic(own);
  // A root type's directives belong to its fields.
  const written = operationOf(planner.schema, type)
    ? []
    : typeAnnotations(planner.annotations, type).filter(isGuarding);
  const takesDefault = written.length === 0 && !isPublic && !planner.survey.plumbing.has(type);
  const guards: readonly Guarding[] =
    takesDefault && defaultAction ? [{ action: defaultAction }] : written;

  const toCheck = ({ action, subject = name, attribute }: Guarding): Check =>
    planner.check(action, subject, attribute);
  const naming = own.some(isGuarding) ? own : guards;
  return {
    name,
    checks: unique(guards.map(toCheck)),
    attributeChecks: unique(guards.filter(({ attribute }) => attribute === undefined).map(toCheck)),
    subjects: naming.length > 0 ? unique(naming.map(({ subject = name }) => subject)) : [name],
    isPublic,
  };
}

export function planObjects(
  planner: TypePlanner,
  types: ReadonlyMap<string, TypePlan>,
  type: GraphQLNamedType,
): ObjectsPlan {
  const members = concreteTypes(planner.schema, type).flatMap(({ name }) => types.get(name) ?? []);
  const unionGuards = isUnionType(type) ? planner.annotations.guards(type).filter(isGuarding) : [];
  const checksOf = (member: TypePlan): readonly Check[] =>
    unique([
      ...member.checks,
      ...unionGuards.flatMap(({ action, subject, attribute }) =>
        (subject ? [subject] : member.subjects).map((each) =>
          planner.check(action, each, attribute),
        ),
      ),
    ]);
  const checks = members.map((member) => [member.name, checksOf(member)] as const);

  return {
    typeName: type.name,
    isAbstract: isAbstractType(type),
    checks: new Map(checks.filter(([, each]) => each.length > 0)),
    sharedChecks: shared(checks.map(([, each]) => each)),
    subjects: unique([
      ...shared(members.map(({ subjects, name }) => [...subjects, name])),
      type.name,
    ]),
  };
}

function shared<T>([first = [], ...others]: readonly (readonly T[])[]): T[] {
  return first.filter((item) => others.every((other) => other.includes(item)));
}
