import {
  getNamedType,
  isNonNullType,
  isObjectType,
  type GraphQLAbstractType,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
} from 'graphql';
import { failingLate } from '../../guard/install/fail-late.js';
import { markedLike } from '../../guard/install/wrapper-mark.js';
import type { Resolver, TypeResolver } from '../../guard/request/runtime.js';
import { IS_HIDDEN, type ViewInfo } from '../../guard/request/view.js';
import { argumentsOf } from '../../guard/results/arguments-of.js';
import { fieldsOf, type Field } from '../../plan/shapes.js';
import { isPromise } from '../../support/maybe-promise.js';
import type { Fields } from '../../support/values.js';
import { hiddenNames } from './hidden-names.js';
import { changedTypes, inputRestorer, isChanged } from './restore-inputs.js';
import type { Part, Shown } from './shown.js';
import type { Whole } from './whole.js';

/**
 * A view's functions call the whole schema's, with the arguments and the `info` that those would
 * get there. So no guard, resolver or loader has to know of views, or can answer differently in one.
 */
export interface Relay {
  readonly field: (type: GraphQLObjectType, field: Field) => Pick<Field, 'resolve' | 'subscribe'>;
  readonly resolveType: (type: GraphQLAbstractType) => TypeResolver;
  readonly isTypeOf: (type: GraphQLObjectType) => GraphQLObjectType['isTypeOf'];
}

export function relayTo(
  whole: Whole,
  shown: Shown,
  loosened: ReadonlySet<Part>,
  placeholder: string,
): Relay {
  const { schema, runtime } = whole;
  const changed = changedTypes(whole, shown);
  const restore = inputRestorer(changed, placeholder);
  const isHidden = hiddenNames(whole, shown);

  const infoAt = (
    info: GraphQLResolveInfo,
    parentType: GraphQLObjectType,
    { type }: Field,
  ): ViewInfo => ({
    // First, because V8 is ten times slower at adding a key after a spread.
    [IS_HIDDEN]: isHidden,
    ...info,
    schema,
    parentType,
    returnType: type,
  });
  const wholeInfo = (info: GraphQLResolveInfo): GraphQLResolveInfo => {
    const parent = schema.getType(info.parentType.name);
    const field = parent && fieldsOf(parent)[info.fieldName];
    return isObjectType(parent) && field ? infoAt(info, parent, field) : { ...info, schema };
  };

  return {
    field(type, field) {
      const restores = field.args.some(
        (each) =>
          isChanged(shown, each) || loosened.has(each) || changed.has(getNamedType(each.type)),
      );
      const relay = (inner: Resolver): Resolver => {
        const relayed: Resolver = (parent, given: Fields, context, viewInfo) => {
          const info = infoAt(viewInfo, type, field);
          if (!restores) return inner(parent, given, context, info);
          // graphql-jit gives `subscribe` the operation's variables in place of the arguments.
          const args = given === info.variableValues ? argumentsOf(viewInfo) : given;
          return inner(parent, restore(args, field.args), context, info);
        };
        // `restore` may refuse a null, outside the guard's own wrapper.
        return markedLike(inner, failingLate(relayed, [restores && isNonNullType(field.type)]));
      };
      const { resolve = restores ? runtime.fieldResolver : undefined, subscribe } =
        whole.resolvers.get(field) ?? field;
      return { resolve: resolve && relay(resolve), subscribe: subscribe && relay(subscribe) };
    },

    resolveType(type) {
      const inner = type.resolveType ?? runtime.typeResolver;
      const names = new Set(shown.members.get(type)?.map(({ name }) => name));
      // graphql's own error would name the type.
      const unlessHidden = (name: string | undefined): string | undefined => {
        if (typeof name !== 'string' || names.has(name)) return name;
        throw new TypeError(`This ${type.name} is of a type that the schema does not list for it.`);
      };
      return markedLike(inner, (value, context, info) => {
        const name = inner(value, context, wholeInfo(info), type);
        return isPromise(name) ? Promise.resolve(name).then(unlessHidden) : unlessHidden(name);
      });
    },

    isTypeOf: ({ isTypeOf }) =>
      isTypeOf && ((value, context, info) => isTypeOf(value, context, wholeInfo(info))),
  };
}
