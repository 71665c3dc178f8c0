import {
  getNamedType,
  isIntrospectionType,
  isObjectType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import {
  concreteTypes,
  connectionShape,
  fieldsOf,
  operationOf,
  type ConnectionShape,
} from './shapes.js';

/** The parts that a schema's object types play, whatever their directives. */
export interface Survey {
  readonly objectTypes: readonly GraphQLObjectType[];
  readonly connections: ReadonlyMap<GraphQLNamedType, ConnectionShape>;
  readonly edges: ReadonlySet<GraphQLNamedType>;
  /** Roots, connections, edges, page info, federation's types and payloads: they need no guard. */
  readonly plumbing: ReadonlySet<GraphQLNamedType>;
  readonly reachable: ReadonlySet<GraphQLNamedType>;
  /** What only mutations reach. A field of one may write, so checking its result comes too late. */
  readonly mutationOnly: ReadonlySet<GraphQLNamedType>;
}

export function surveySchema(schema: GraphQLSchema): Survey {
  const objectTypes = Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .filter((type) => !isIntrospectionType(type));
  const mutation = schema.getMutationType();
  const connections = new Map<GraphQLNamedType, ConnectionShape>();
  const edges = new Set<GraphQLNamedType>();
  const plumbing = new Set<GraphQLNamedType>();
  const returns = new Map(objectTypes.map((type) => [type, typesReturnedBy(schema, type)]));

  const payloads = new Set(mutation && returns.get(mutation));
  for (const type of objectTypes) {
    if (type !== mutation) returns.get(type)?.forEach((returned) => payloads.delete(returned));
    if (operationOf(schema, type) || type.name === '_Service') plumbing.add(type);
    const shape = connectionShape(type);
    if (!shape) continue;
    connections.set(type, shape);
    for (const edge of concreteTypes(schema, shape.edge)) edges.add(edge);
    const { pageInfo } = fieldsOf(type);
    if (pageInfo) plumbing.add(getNamedType(pageInfo.type));
  }
  for (const type of [...payloads, ...connections.keys(), ...edges]) plumbing.add(type);

  const reach = (...roots: (GraphQLObjectType | null | undefined)[]): Set<GraphQLObjectType> => {
    const found = new Set(roots.filter(isObjectType));
    for (const type of found) returns.get(type)?.forEach((returned) => found.add(returned));
    return found;
  };
  const byReads = reach(schema.getQueryType(), schema.getSubscriptionType());
  const byWrites = [...reach(mutation)].filter((type) => type === mutation || !byReads.has(type));
  const reachable = new Set([...byReads, ...byWrites]);
  return { objectTypes, connections, edges, plumbing, reachable, mutationOnly: new Set(byWrites) };
}

function typesReturnedBy(schema: GraphQLSchema, type: GraphQLObjectType): GraphQLObjectType[] {
  const named = new Set(Object.values(fieldsOf(type)).map((field) => getNamedType(field.type)));
  return [...named].flatMap((each) => concreteTypes(schema, each));
}
