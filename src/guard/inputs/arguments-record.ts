import { getNamedType, isInputObjectType, type GraphQLInputType } from 'graphql';
import { isList, isObject, type Fields } from '../../support/values.js';
import type { Call } from '../request/call.js';

/** A root field's arguments as a record for the ability: absent ones are null, at any depth. */
export function argumentsRecord({ args, info }: Call): Fields {
  return withNulls(args, info.parentType.getFields()[info.fieldName]?.args ?? []);
}

function withNulls(
  object: Fields,
  fields: readonly { readonly name: string; readonly type: GraphQLInputType }[],
): Fields {
  return Object.fromEntries(
    fields.map(({ name, type }) => [
      name,
      fill(Object.hasOwn(object, name) ? object[name] : null, type),
    ]),
  );
}

function fill(value: unknown, type: GraphQLInputType): unknown {
  const named = getNamedType(type);
  if (!isInputObjectType(named) || !isObject(value)) return value ?? null;
  return isList(value)
    ? value.map((item) => fill(item, named))
    : withNulls(value, Object.values(named.getFields()));
}
