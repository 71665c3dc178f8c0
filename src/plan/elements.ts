import {
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isObjectType,
  isUnionType,
  type ConstDirectiveNode,
  type GraphQLSchema,
  type Location,
} from 'graphql';
import { operationOf } from './shapes.js';

export type Place =
  | 'an object type'
  | 'an interface'
  | 'a union'
  | 'a root type'
  | 'a field'
  | 'an argument'
  | 'an input type'
  | 'an input field'
  | 'an enum value'
  | 'an enum'
  | 'a scalar'
  | 'the schema'
  | "a directive's argument";

interface Node {
  readonly directives?: readonly ConstDirectiveNode[] | undefined;
  readonly loc?: Location | undefined;
}

/** Anything in a schema that a directive can be written on. */
export interface Element {
  readonly astNode?: Node | null | undefined;
  readonly extensionASTNodes?: readonly Node[];
  readonly extensions?: Readonly<Record<string, unknown>> | null | undefined;
}

/** Its definition and its extensions. */
export function nodesOf({ astNode, extensionASTNodes }: Element): Node[] {
  return [...(astNode ? [astNode] : []), ...(extensionASTNodes ?? [])];
}

/** By coordinate. */
export function elementsOf(schema: GraphQLSchema): ReadonlyMap<string, Element> {
  const elements = new Map<string, Element>();
  forEachElement(schema, (element, coordinate) => elements.set(coordinate, element));
  return elements;
}

export function forEachElement(
  schema: GraphQLSchema,
  visit: (element: Element, coordinate: string, place: Place) => void,
): void {
  visit(schema, 'schema', 'the schema');
  for (const { name, args } of schema.getDirectives()) {
    for (const arg of args) visit(arg, `@${name}(${arg.name}:)`, "a directive's argument");
  }
  for (const type of Object.values(schema.getTypeMap())) {
    const { name } = type;
    if (isIntrospectionType(type)) continue;
    if (isObjectType(type) || isInterfaceType(type)) {
      if (isInterfaceType(type)) visit(type, name, 'an interface');
      else visit(type, name, operationOf(schema, type) ? 'a root type' : 'an object type');
      for (const field of Object.values(type.getFields())) {
        visit(field, `${name}.${field.name}`, 'a field');
        for (const arg of field.args)
          visit(arg, `${name}.${field.name}(${arg.name}:)`, 'an argument');
      }
    } else if (isInputObjectType(type)) {
      visit(type, name, 'an input type');
      for (const field of Object.values(type.getFields()))
        visit(field, `${name}.${field.name}`, 'an input field');
    } else if (isEnumType(type)) {
      visit(type, name, 'an enum');
      for (const value of type.getValues()) visit(value, `${name}.${value.name}`, 'an enum value');
    } else {
      visit(type, name, isUnionType(type) ? 'a union' : 'a scalar');
    }
  }
}
