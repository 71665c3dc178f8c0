import {
  getNamedType,
  isEnumType,
  isInputObjectType,
  isRequiredArgument,
  isScalarType,
} from 'graphql';
import type { InputValue } from '../../plan/input-value.js';
import type { AuditedField } from '../audited.js';
import { choicesIn, type Part } from './shown.js';
import type { Viewer } from './viewer.js';

/**
 * The arguments, input fields, enum values and their types that the viewer can send to one field.
 * `undefined` if they cannot fill a required argument.
 */
export function usableInputs(viewer: Viewer, field: AuditedField): Set<Part> | undefined {
  const { args } = field.definition;
  const { open, values } = permittedInputs(viewer, field);
  const isLacking = (part: Part): boolean =>
    isInputValue(part) && isRequiredArgument(part) && !open.has(part);
  const canFill = (value: InputValue): boolean => {
    const type = getNamedType(value.type);
    if (isScalarType(type)) return true;
    const choices = choicesIn(type);
    if (choices.some((each) => open.has(each)) && !choices.some(isLacking)) return true;
    // `{}` is worth sending only where something must be sent.
    if (!isInputObjectType(type) || type.isOneOf || !isRequiredArgument(value)) return false;
    return !choices.some(isLacking);
  };

  for (let size = Infinity; open.size < size;) {
    size = open.size;
    for (const value of values) if (open.has(value) && !canFill(value)) open.delete(value);
  }
  if (args.some(isLacking)) return undefined;
  return inputsFrom(args, (part) => open.has(part));
}

/** Each input enters its type afresh, since what a part demands can depend on what holds it. */
function permittedInputs(
  viewer: Viewer,
  field: AuditedField,
): { open: Set<Part>; values: InputValue[] } {
  const open = new Set<Part>();
  const values: InputValue[] = [];
  const queue: { parts: readonly Part[]; path: readonly string[] }[] = [
    { parts: field.definition.args, path: [] },
  ];
  for (const { parts, path } of queue) {
    for (const part of parts) {
      if (open.has(part)) continue;
      const longer = [...path, part.name];
      if (!viewer.mayUse(field, longer)) continue;
      open.add(part);
      if (!isInputValue(part)) continue;
      values.push(part);
      queue.push({ parts: choicesIn(getNamedType(part.type)), path: longer });
    }
  }
  return { open, values: values.reverse() };
}

/** Those of `start` that are accepted, and all the accepted parts that they lead to. */
export function inputsFrom(start: readonly Part[], accepts: (part: Part) => boolean): Set<Part> {
  const found = new Set<Part>(start.filter(accepts));
  for (const part of found) {
    if (isInputValue(part)) found.add(getNamedType(part.type));
    else if (isInputObjectType(part) || isEnumType(part))
      for (const choice of choicesIn(part)) if (accepts(choice)) found.add(choice);
  }
  return found;
}

function isInputValue(part: Part): part is InputValue {
  return 'type' in part && !('args' in part);
}
