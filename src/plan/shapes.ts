import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isInterfaceType,
  isListType,
  isNonNullType,
  isObjectType,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  type GraphQLType,
} from 'graphql';
import type { Operation } from './plan.js';

export type Field = GraphQLField<unknown, unknown>;

export function operationOf(schema: GraphQLSchema, type: GraphQLNamedType): Operation | undefined {
  if (type === schema.getMutationType()) return 'mutation';
  if (type === schema.getSubscriptionType()) return 'subscription';
  return type === schema.getQueryType() ? 'query' : undefined;
}

export function fieldsOf(type: GraphQLNamedType): Readonly<Record<string, Field>> {
  return isObjectType(type) || isInterfaceType(type) ? type.getFields() : {};
}

export function concreteTypes(
  schema: GraphQLSchema,
  type: GraphQLNamedType,
): readonly GraphQLObjectType[] {
  if (isObjectType(type)) return [type];
  return isAbstractType(type) ? schema.getPossibleTypes(type) : [];
}

/** Whether the value is non-null, then the same for each level of list items. */
export function nonNullLevels(type: GraphQLType): boolean[] {
  const nullable = getNullableType(type);
  return [isNonNullType(type), ...(isListType(nullable) ? nonNullLevels(nullable.ofType) : [])];
}

export function listDepth(type: GraphQLType): number {
  return nonNullLevels(type).length - 1;
}

export interface ConnectionShape {
  readonly edge: GraphQLNamedType;
  readonly node: GraphQLNamedType;
}

/** A connection is known by `edges { node }`, never by its name. */
export function connectionShape(type: GraphQLNamedType): ConnectionShape | undefined {
  const edges = isObjectType(type) ? type.getFields().edges : undefined;
  if (!edges || listDepth(edges.type) !== 1) return undefined;
  const edge = getNamedType(edges.type);
  const { node } = fieldsOf(edge);
  return node && listDepth(node.type) === 0 ? { edge, node: getNamedType(node.type) } : undefined;
}
