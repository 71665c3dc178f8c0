import {
  GraphQLInterfaceType,
  GraphQLObjectType,
  GraphQLUnionType,
  isObjectType,
  type GraphQLFieldConfigMap,
} from 'graphql';
import { fieldsOf } from '../../plan/shapes.js';
import { copyInputs } from './copy-inputs.js';
import type { Copying } from './copying.js';

type WithFields = GraphQLObjectType | GraphQLInterfaceType;
type FieldConfigs = GraphQLFieldConfigMap<unknown, unknown>;

export function copyObject(copying: Copying, type: GraphQLObjectType): GraphQLObjectType {
  const config = type.toConfig();
  return new GraphQLObjectType({
    ...config,
    ...contentsOf(copying, type, config.fields),
    isTypeOf: copying.relay.isTypeOf(type),
  });
}

export function copyInterface(copying: Copying, type: GraphQLInterfaceType): GraphQLInterfaceType {
  const config = type.toConfig();
  return new GraphQLInterfaceType({
    ...config,
    ...contentsOf(copying, type, config.fields),
    resolveType: copying.relay.resolveType(type),
  });
}

/** A union cannot be empty, so a mutation's result with no member left becomes an object type. */
export function copyUnion(
  { shown, relay, placeholder, copyOf }: Copying,
  type: GraphQLUnionType,
): GraphQLUnionType | GraphQLObjectType {
  const { name, description } = type;
  const members = shown.members.get(type) ?? [];
  if (members.length === 0)
    return new GraphQLObjectType({ name, description, fields: resolvingToNull(placeholder) });
  return new GraphQLUnionType({
    ...type.toConfig(),
    types: () => members.map(copyOf),
    resolveType: relay.resolveType(type),
  });
}

function contentsOf(
  copying: Copying,
  type: WithFields,
  configs: FieldConfigs,
): { interfaces: () => GraphQLInterfaceType[]; fields: () => FieldConfigs } {
  const { shown, relay, placeholder, copyOf } = copying;
  const interfaces = type.getInterfaces().filter((parent) => {
    const members = shown.members.get(isObjectType(type) ? parent : type) ?? [];
    return (
      shown.parts.has(parent) && (isObjectType(type) ? members.includes(type) : members.length > 0)
    );
  });
  const isEmpty = (each: WithFields): boolean =>
    !Object.values(fieldsOf(each)).some((field) => shown.parts.has(field));

  return {
    interfaces: () => interfaces.map(copyOf),
    fields() {
      const fields: FieldConfigs = {};
      for (const field of Object.values(fieldsOf(type))) {
        if (!shown.parts.has(field)) continue;
        const config = configs[field.name];
        fields[field.name] = {
          ...config,
          ...(isObjectType(type) && relay.field(type, field)),
          type: copyOf(field.type),
          args: copyInputs(copying, field.args, config?.args),
        };
      }
      const needsPlaceholder = [type, ...interfaces].some(isEmpty);
      return needsPlaceholder ? { ...fields, ...resolvingToNull(placeholder) } : fields;
    },
  };
}

/** The default resolver would read the record, which nothing checks here. */
function resolvingToNull(fields: Copying['placeholder']): FieldConfigs {
  return Object.fromEntries(
    Object.entries(fields).map(([name, config]) => [name, { ...config, resolve: () => null }]),
  );
}
