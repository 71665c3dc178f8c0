import {
  getNamedType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isNonNullType,
  type GraphQLNamedType,
} from 'graphql';
import { defaultOf, type InputValue } from '../../plan/input-value.js';
import { fieldsOf } from '../../plan/shapes.js';
import { sameValue } from '../../support/same-value.js';
import { isList, isObject } from '../../support/values.js';
import type { Part, Shown } from './shown.js';
import type { Whole } from './whole.js';

/** A default prints without its hidden input fields, but not at all with a hidden enum value. */
export function printableDefault({ parts }: Shown, input: InputValue): 'all' | 'some' | 'none' {
  const named = [...partsNamed(parts, defaultOf(input), getNamedType(input.type))];
  const hidden = named.filter((part) => !parts.has(part));
  if (hidden.length === 0) return 'all';
  return hidden.every((part) => 'type' in part) ? 'some' : 'none';
}

function* partsNamed(parts: Set<Part>, value: unknown, type: GraphQLNamedType): Generator<Part> {
  const exact = isEnumType(type) && type.getValues().find((each) => sameValue(each.value, value));
  if (exact) yield exact;
  else if (isList(value)) for (const item of value) yield* partsNamed(parts, item, type);
  else if (isInputObjectType(type) && isObject(value)) {
    for (const field of Object.values(type.getFields())) {
      if (!Object.hasOwn(value, field.name)) continue;
      yield field;
      if (parts.has(field)) yield* partsNamed(parts, value[field.name], getNamedType(field.type));
    }
  }
}

/**
 * The non-null inputs that a view makes nullable, so that they can still be left out although their
 * default cannot be shown. An argument has one type throughout an interface, so its namesakes follow.
 */
export function loosenedInputs({ schema, types }: Whole, shown: Shown): Set<Part> {
  const loosened = new Set<Part>();
  const inputs = types
    .filter((type) => shown.parts.has(type))
    .flatMap((type) =>
      isInputObjectType(type)
        ? Object.values(type.getFields())
        : Object.values(fieldsOf(type)).flatMap(({ args }) => args),
    );
  for (const input of [...inputs, ...schema.getDirectives().flatMap(({ args }) => args)]) {
    if (!shown.parts.has(input) || !isNonNullType(input.type)) continue;
    if (printableDefault(shown, input) === 'none') loosened.add(input);
  }

  for (let size = 0; size < loosened.size;) {
    size = loosened.size;
    for (const namesakes of types.flatMap(namesakesIn))
      if (namesakes.some((each) => loosened.has(each)))
        for (const each of namesakes) loosened.add(each);
  }
  return loosened;

  function namesakesIn(type: GraphQLNamedType): InputValue[][] {
    if (!isInterfaceType(type)) return [];
    const { objects, interfaces } = schema.getImplementations(type);
    return Object.values(fieldsOf(type)).flatMap((field) =>
      field.args.map(({ name }) =>
        [type, ...objects, ...interfaces]
          .flatMap((each) => fieldsOf(each)[field.name]?.args ?? [])
          .filter((each) => each.name === name && shown.parts.has(each)),
      ),
    );
  }
}
