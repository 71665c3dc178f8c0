import {
  getNullableType,
  GraphQLBoolean,
  GraphQLDirective,
  GraphQLList,
  GraphQLNonNull,
  GraphQLSchema,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isListType,
  isNonNullType,
  isObjectType,
  isSpecifiedDirective,
  isUnionType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLType,
} from 'graphql';
import { viewExtension } from '../../guard/request/view.js';
import { copyEnum, copyInputs, copyInputType } from './copy-inputs.js';
import { copyInterface, copyObject, copyUnion } from './copy-outputs.js';
import type { Copying } from './copying.js';
import { loosenedInputs } from './defaults.js';
import { relayTo } from './relay.js';
import type { Shown } from './shown.js';
import type { Whole } from './whole.js';

/** Not by `mapSchema`, which would copy every type before it dropped the hidden ones. */
export function buildView(whole: Whole, shown: Shown): GraphQLSchema {
  const copies = new Map<GraphQLType, GraphQLNamedType>();
  const rewire = (type: GraphQLType): GraphQLType => {
    if (isNonNullType(type)) return new GraphQLNonNull(getNullableType(rewire(type.ofType)));
    return isListType(type) ? new GraphQLList(rewire(type.ofType)) : (copies.get(type) ?? type);
  };
  const placeholder = placeholderName(whole);
  const loosened = loosenedInputs(whole, shown);
  const copying: Copying = {
    shown,
    loosened,
    relay: relayTo(whole, shown, loosened, placeholder),
    placeholder: {
      [placeholder]: { type: GraphQLBoolean, description: 'A placeholder. It means nothing.' },
    },
    copyOf: <Type extends GraphQLType>(type: Type) => rewire(type) as Type,
  };
  for (const type of whole.types)
    if (shown.parts.has(type)) copies.set(type, copyType(copying, type));

  const config = whole.schema.toConfig();
  const root = (type?: GraphQLObjectType | null): GraphQLObjectType | undefined =>
    type && shown.parts.has(type) ? copying.copyOf(type) : undefined;
  return new GraphQLSchema({
    ...config,
    query: root(config.query),
    mutation: root(config.mutation),
    subscription: root(config.subscription),
    types: [...copies.values()],
    directives: config.directives.map((each) => copyDirective(copying, each)),
    extensions: { ...config.extensions, ...viewExtension({ whole: whole.schema, placeholder }) },
  });
}

function copyType(copying: Copying, type: GraphQLNamedType): GraphQLNamedType {
  if (isObjectType(type)) return copyObject(copying, type);
  if (isInterfaceType(type)) return copyInterface(copying, type);
  if (isUnionType(type)) return copyUnion(copying, type);
  if (isInputObjectType(type)) return copyInputType(copying, type);
  return isEnumType(type) ? copyEnum(copying, type) : type;
}

function copyDirective(copying: Copying, directive: GraphQLDirective): GraphQLDirective {
  if (isSpecifiedDirective(directive)) return directive;
  const config = directive.toConfig();
  return new GraphQLDirective({
    ...config,
    args: copyInputs(copying, directive.args, config.args),
  });
}

/** Unlike that of any field, so that it cannot be taken for one. */
function placeholderName({ types }: Whole): string {
  const isTaken = (name: string): boolean =>
    types.some((type) => 'getFields' in type && Object.hasOwn(type.getFields(), name));
  let name = '_empty';
  while (isTaken(name)) name += '_';
  return name;
}
