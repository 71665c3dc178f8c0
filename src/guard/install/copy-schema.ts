import { rewireTypes } from '@graphql-tools/utils';
import {
  assertObjectType,
  GraphQLDirective,
  GraphQLEnumType,
  GraphQLInputObjectType,
  GraphQLInterfaceType,
  GraphQLObjectType,
  GraphQLScalarType,
  GraphQLSchema,
  GraphQLUnionType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isObjectType,
  isSpecifiedDirective,
  isSpecifiedScalarType,
  isUnionType,
  type GraphQLNamedType,
} from 'graphql';
import { elementsOf } from '../../plan/elements.js';

/**
 * A copy whose types and fields may be changed. Not by `mapSchema`, which serialises each default
 * value and parses it again, so that resolvers may get another.
 */
export function copySchema(original: GraphQLSchema): GraphQLSchema {
  const config = original.toConfig();
  const ownTypes = config.types.filter((type) => !isIntrospectionType(type));
  const { typeMap, directives } = rewireTypes(
    Object.fromEntries(ownTypes.map((type) => [type.name, copyOf(type)])),
    config.directives.map((each) =>
      isSpecifiedDirective(each) ? each : new GraphQLDirective(each.toConfig()),
    ),
  );
  const root = (type?: GraphQLObjectType | null): GraphQLObjectType | undefined =>
    type ? assertObjectType(typeMap[type.name]) : undefined;
  const copy = new GraphQLSchema({
    ...config,
    query: root(config.query),
    mutation: root(config.mutation),
    subscription: root(config.subscription),
    types: Object.values(typeMap),
    directives,
  });

  const copies = elementsOf(copy);
  for (const [coordinate, element] of elementsOf(original))
    keepExtras(element, copies.get(coordinate));
  for (const directive of config.directives)
    keepExtras(directive, copy.getDirective(directive.name));
  return copy;
}

/** From its version 13, `rewireTypes` hands back a type that refers to no changed one. */
function copyOf(type: GraphQLNamedType): GraphQLNamedType {
  if (isObjectType(type)) return new GraphQLObjectType(type.toConfig());
  if (isInterfaceType(type)) return new GraphQLInterfaceType(type.toConfig());
  if (isUnionType(type)) return new GraphQLUnionType(type.toConfig());
  if (isInputObjectType(type)) return new GraphQLInputObjectType(type.toConfig());
  if (isEnumType(type)) return new GraphQLEnumType(type.toConfig());
  return isSpecifiedScalarType(type) ? type : new GraphQLScalarType(type.toConfig());
}

/** What other libraries have hung on the original, such as Mercurius's `resolveReference`. */
function keepExtras(original: object, copy: object | null | undefined): void {
  if (!copy) return;
  for (const key of Reflect.ownKeys(original)) {
    const property = key in copy ? undefined : Object.getOwnPropertyDescriptor(original, key);
    if (property) Object.defineProperty(copy, key, property);
  }
}
