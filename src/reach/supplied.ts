import { isInputObjectType, isNonNullType } from 'graphql';
import type { InputValue } from '../plan/input-value.js';
import type { Fields } from '../support/values.js';
import type { Audited, AuditedBuild, AuditedField } from './audited.js';

export type Certainty = 'certain' | 'possible';

/** The attributes that a row's requests supply to a build: `named`, what is required, and defaults. */
export function suppliedTo(
  { schema }: Audited,
  field: AuditedField,
  build: AuditedBuild,
  named: string | undefined,
  byDefault: readonly Fields[],
): ReadonlyMap<string, Certainty> {
  const type = schema.getType(build.typeName ?? '');
  const definitions: readonly InputValue[] = isInputObjectType(type)
    ? Object.values(type.getFields())
    : field.definition.args;
  const mustPick = isInputObjectType(type) && type.isOneOf && named === undefined;
  const supplied = new Map<string, Certainty>();
  for (const { name, defaultValue } of build.attributes) {
    const isRequired =
      defaultValue === undefined &&
      definitions.some((each) => each.name === name && isNonNullType(each.type));
    // A default counts as supplied where it changes the loaded record.
    const mayChange = build.toUpdate.length > 0 && defaultValue !== undefined;
    if (name === named || isRequired) supplied.set(name, 'certain');
    else if (mayChange || mustPick || byDefault.some((each) => Object.hasOwn(each, name)))
      supplied.set(name, 'possible');
  }
  return supplied;
}
