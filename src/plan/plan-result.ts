import {
  getNamedType,
  isCompositeType,
  isObjectType,
  type GraphQLNamedType,
  type GraphQLObjectType,
} from 'graphql';
import type { Annotation } from './annotation.js';
import { usablesWithin } from './input-graph.js';
import type { FieldPlan, Plan, ResultPlan } from './plan.js';
import type { Planner } from './planner.js';
import { concreteTypes, fieldsOf, nonNullLevels, type Field } from './shapes.js';

export function planResult(
  planner: Planner,
  parent: GraphQLObjectType,
  field: Field,
  annotations: readonly Annotation[],
): ResultPlan | undefined {
  const type = getNamedType(field.type);
  if (!isCompositeType(type)) return undefined;
  const { connections } = planner.survey;
  const isEdges = field.name === 'edges' && connections.has(parent);
  const connection = connections.get(isEdges ? parent : type);
  const scope = annotations.find((each) => each.scope !== undefined)?.scope;
  return {
    objects: planner.objects(type),
    nonNull: nonNullLevels(field.type),
    nodes: connection && planner.objects(connection.node),
    shape: isEdges ? 'edges' : connection ? 'connection' : 'objects',
    keepsPositions: scope === undefined ? answersByPosition(planner, parent, field) : !scope,
  };
}

/** Callers of these match the results to their keys by index. */
function answersByPosition(
  { schema }: Planner,
  parent: GraphQLObjectType,
  { name, args }: Field,
): boolean {
  if (parent !== schema.getQueryType()) return false;
  return name === '_entities' || (name === 'nodes' && args.some((arg) => arg.name === 'ids'));
}

/** The subjects whose checks can be made on what the field returns. */
export function filterableSubjects(
  planner: Planner,
  parent: GraphQLObjectType,
  result: ResultPlan | undefined,
): readonly string[] {
  const { schema, survey } = planner;
  if (!result || survey.mutationOnly.has(parent)) return [];
  const { subjects, typeName } = result.nodes ?? result.objects;
  const type = schema.getType(typeName);
  // A node that is itself a connection would pass the check on to its own nodes.
  if (!isCompositeType(type) || survey.connections.has(type)) return [];
  const connection = result.shape === 'edges' ? parent : schema.getType(result.objects.typeName);
  return result.nodes && connection && hasSideRoute(planner, connection) ? [] : subjects;
}

/** Whether a connection leads to its edges or nodes by a field that the filter would not reach. */
function hasSideRoute(planner: Planner, connection: GraphQLNamedType): boolean {
  const { schema, survey } = planner;
  const shape = survey.connections.get(connection);
  if (!shape || !isObjectType(connection)) return false;
  const filtered = [shape.edge, shape.node].flatMap((type) => concreteTypes(schema, type));
  return Object.values(fieldsOf(connection)).some(
    (field) =>
      partInConnection(planner, connection, field) !== 'link' &&
      concreteTypes(schema, getNamedType(field.type)).some((type) => filtered.includes(type)),
  );
}

export function partInConnection(
  { survey }: Planner,
  parent: GraphQLObjectType,
  field: Field,
): FieldPlan['inConnection'] {
  const connection = survey.connections.get(parent);
  if (
    connection &&
    (field.name === 'edges' ||
      field.name === 'nodes' ||
      getNamedType(field.type) === connection.node)
  ) {
    return 'link';
  }
  if (survey.edges.has(parent)) return field.name === 'node' ? 'link' : 'other';
  return connection && 'other';
}

export function mistakeInScope(
  plan: FieldPlan,
  annotations: readonly Annotation[],
  inputs: Plan['inputs'],
): string | undefined {
  const scopes = new Set(annotations.flatMap(({ scope }) => scope ?? []));
  if (scopes.size === 0) return undefined;
  if (scopes.size > 1) return 'It has both scope: true and scope: false. Keep one.';
  const { result, input } = plan;
  if (!result || (result.nonNull.length === 1 && result.shape === 'objects')) {
    return '"scope" is for a list or a connection of objects. Remove it.';
  }
  if (scopes.has(false)) return undefined;
  const filters =
    [result.objects, result.nodes].some((each) => each && each.checks.size > 0) ||
    plan.requirements.some(({ filtersResult }) => filtersResult) ||
    usablesWithin(inputs, input?.fields ?? []).some(({ guards }) =>
      guards.some(({ subject }) => subject && input?.site.filterableSubjects.includes(subject)),
    );
  return !filters
    ? `scope: true has nothing to filter by. Guard ${(result.nodes ?? result.objects).typeName}, or remove it.`
    : undefined;
}
