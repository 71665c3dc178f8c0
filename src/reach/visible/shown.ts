import {
  isAbstractType,
  isEnumType,
  isInputObjectType,
  type GraphQLAbstractType,
  type GraphQLEnumValue,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLObjectType,
} from 'graphql';
import type { InputValue } from '../../plan/input-value.js';
import { fieldsOf, type Field } from '../../plan/shapes.js';
import type { Whole } from './whole.js';

export type Part = GraphQLNamedType | Field | InputValue | GraphQLEnumValue;

/** The parts of the whole schema that one view has. It holds nothing of an ability. */
export interface Shown {
  readonly parts: Set<Part>;
  readonly members: Map<GraphQLAbstractType, readonly GraphQLObjectType[]>;
}

/** An input type's fields, or an enum's values. */
export function choicesIn(
  type: GraphQLNamedType,
): readonly (GraphQLInputField | GraphQLEnumValue)[] {
  if (isInputObjectType(type)) return Object.values(type.getFields());
  return isEnumType(type) ? type.getValues() : [];
}

/**
 * The coordinates that the shown types lack. Since all else follows from them, they identify a
 * view. A member that a union or an interface lacks is written `Union|Member`.
 */
export function omissions({ schema, types }: Whole, { parts, members }: Shown): string[] {
  const roots = [schema.getMutationType(), schema.getSubscriptionType()];
  const found = roots.flatMap((root) => (root && !parts.has(root) ? [root.name] : []));
  for (const type of types) {
    if (!parts.has(type)) continue;
    for (const choice of choicesIn(type))
      if (!parts.has(choice)) found.push(`${type.name}.${choice.name}`);
    for (const field of Object.values(fieldsOf(type))) {
      if (!parts.has(field)) found.push(`${type.name}.${field.name}`);
      else
        for (const argument of field.args)
          if (!parts.has(argument)) found.push(`${type.name}.${field.name}(${argument.name}:)`);
    }
    if (!isAbstractType(type)) continue;
    const kept = new Set(members.get(type));
    for (const member of schema.getPossibleTypes(type))
      if (!kept.has(member)) found.push(`${type.name}|${member.name}`);
  }
  return found;
}
