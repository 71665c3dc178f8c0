import {
  defaultFieldResolver,
  isAbstractType,
  isIntrospectionType,
  isObjectType,
  type GraphQLAbstractType,
  type GraphQLField,
  type GraphQLSchema,
} from 'graphql';
import type { FieldPlan } from '../../plan/plan.js';
import { nonNullLevels } from '../../plan/shapes.js';
import {
  runtimeExtension,
  type Resolver,
  type Runtime,
  type TypeResolver,
} from '../request/runtime.js';
import { copySchema } from './copy-schema.js';
import { failingLate } from './fail-late.js';
import { behindGate } from './gate.js';
import { guardedField, isEnforcing } from './guarded-field.js';
import { wrapResolver } from './wrap-resolver.js';
import { wrapSubscribe } from './wrap-subscribe.js';
import { mark, unwrapped } from './wrapper-mark.js';

type Field = GraphQLField<unknown, unknown>;

export function wrapSchema(original: GraphQLSchema, runtime: Runtime): GraphQLSchema {
  const schema = copySchema(original);
  for (const type of Object.values(schema.getTypeMap())) {
    if (isAbstractType(type)) type.resolveType = wrapResolveType(type, runtime);
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values(type.getFields())) {
      const plan = runtime.plan.fields.get(`${type.name}.${field.name}`);
      if (!plan) throw new Error(`${type.name}.${field.name} was not planned.`);
      Object.assign(field, wrappersOf(field, plan, runtime));
    }
  }
  schema.extensions = { ...schema.extensions, ...runtimeExtension(runtime) };
  return schema;
}

function wrappersOf(
  config: Field,
  plan: FieldPlan,
  runtime: Runtime,
): Pick<Field, 'resolve' | 'subscribe'> {
  const { coordinate, operation } = plan;
  const own = unwrapped(config.resolve, coordinate);
  const field = guardedField(runtime, plan, own ?? runtime.fieldResolver);
  // With no check and no code of the user's that could throw `AccessDenied`, it needs no wrapper.
  if (!isEnforcing(field) && !own && !operation) return { resolve: undefined };

  runtime.fields.set(coordinate, field);
  const guard = (standIn?: Resolver): Resolver =>
    failingLate(
      wrapResolver(standIn ? { ...field, resolve: standIn, hasStandIn: true } : field),
      nonNullLevels(config.type),
    );
  if (operation !== 'subscription') {
    const resolve = behindGate(config.extensions, field, guard);
    return { resolve: mark(resolve, runtime, coordinate, own) };
  }
  const open = unwrapped(config.subscribe, coordinate);
  const subscribe = behindGate(config.extensions, field, (standIn) =>
    wrapSubscribe(field, standIn ?? open ?? defaultFieldResolver),
  );
  return {
    resolve: mark(guard(), runtime, coordinate, own),
    subscribe: mark(subscribe, runtime, coordinate, open),
  };
}

function wrapResolveType(type: GraphQLAbstractType, runtime: Runtime): TypeResolver {
  const own = unwrapped<TypeResolver>(type.resolveType, type.name);
  const resolveType = own ?? runtime.typeResolver;
  runtime.typeResolvers.set(type.name, resolveType);
  const wrapper: TypeResolver = (value, context, info, abstractType) =>
    runtime.sessions.get(context, info).execution.concreteTypes.recall(value, info) ??
    resolveType(value, context, info, abstractType);
  return mark(wrapper, runtime, type.name, own);
}
