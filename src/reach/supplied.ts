import { isInputObjectType, isNonNullType } from 'graphql';
import type { Fields } from '../support/values.js';
import { inputValues, type Audited, type AuditedBuild, type AuditedField } from './audited.js';

export type Certainty = 'certain' | 'possible';

/** The attributes that a row's requests supply to a build: `named`, what is required, and defaults. */
export function suppliedTo(
  audited: Audited,
  field: AuditedField,
  build: AuditedBuild,
  named: string | undefined,
  byDefault: readonly Fields[],
): ReadonlyMap<string, Certainty> {
  const type = audited.schema.getType(build.typeName ?? '');
  const definitions = inputValues(audited, field, build.typeName);
  const mustPick = isInputObjectType(type) && type.isOneOf && named === undefined;
  const supplied = new Map<string, Certainty>();
  for (const { name, defaultValue } of [...build.attributes, ...build.links]) {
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
