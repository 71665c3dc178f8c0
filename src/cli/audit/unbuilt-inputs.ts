import { getNamedType, isInputObjectType, isLeafType } from 'graphql';
import type { InputValue } from '../../plan/input-value.js';
import type { InputObjectPlan } from '../../plan/plan.js';
import { fieldsOf, listDepth } from '../../plan/shapes.js';
import { inputValues, type Audited, type AuditedField } from '../../reach/audited.js';
import { isTranslated } from '../../reach/translated.js';
import type { Warning } from '../report.js';
import { buildSites, type BuildSite } from './build-sites.js';
import { NOT_ATTRIBUTES } from './unchecked-inputs.js';

/** The inputs that may write what no `builds` judges: inside a built input, or in place of one. */
export function unbuiltInputs(audited: Audited, field: AuditedField): Warning[] {
  return buildSites(audited, field).flatMap((site) => [
    ...nested(audited, field, site),
    ...siblings(audited, field, site),
  ]);
}

function nested(audited: Audited, field: AuditedField, { build }: BuildSite): Warning[] {
  const type = audited.schema.getType(build.subject);
  const values = new Map(
    inputValues(audited, field, build.typeName).map((each) => [each.name, each]),
  );
  const setsOwnColumn = (property: string, value: InputValue): boolean => {
    const output = type && fieldsOf(type)[property];
    if (output && isLeafType(getNamedType(output.type))) return true;
    const inner = inputValues(audited, field, getNamedType(value.type).name);
    if ([value, ...inner].some((each) => listDepth(each.type) > 0)) return false;
    const names = inner.map(({ name }) => name);
    return (
      (names.includes('set') && inner.every((each) => isLeafType(getNamedType(each.type)))) ||
      (isTranslated(audited, build) && names.every((name) => /^(dis)?connect$/.test(name)))
    );
  };
  return build.attributes.flatMap(({ name, coordinate, property, holds }) => {
    const value = values.get(name);
    if (!value || holds !== 'object' || setsOwnColumn(property ?? name, value)) return [];
    return unguardedIn(audited, build.object, name, coordinate).map((place): Warning => ({
      code: 'unbuilt-input',
      coordinate: place,
      message: `It is nested in a built ${build.subject}, and nothing checks the records that it writes. Give it builds, or a check of its own.`,
    }));
  });
}

function siblings(audited: Audited, field: AuditedField, site: BuildSite): Warning[] {
  const { value, around, parents } = site;
  // Within another build, each sibling is an attribute of that record, or is reported as nested.
  if (!value || value.isNonNull || parents.length > 0) return [];
  const [holder] = around;
  const names = (holder?.parts ?? [])
    .filter(
      ({ name, coordinate }) => holder && unguardedIn(audited, holder, name, coordinate).length > 0,
    )
    .map(({ name }) => name)
    .filter((name) => !NOT_ATTRIBUTES.includes(name));
  if (names.length === 0 || !field.mayWrite) return [];
  const message = `A request may leave it out and send only ${names.sort().join(', ')}, and then nothing is built or judged. Give each builds or a check, or make this non-null.`;
  return [{ code: 'optional-build', coordinate: value.coordinate, message }];
}

/** The coordinates, at or within a value, that no directive speaks of. */
function unguardedIn(
  audited: Audited,
  holder: InputObjectPlan,
  name: string,
  coordinate: string,
  seen = new Set<string>(),
): string[] {
  if (holder.parts.some((part) => part.name === name && part.property === null)) return [];
  const value = holder.fields.find((each) => each.name === name);
  if (!value) return [coordinate];
  const { typeName, guards, load, build } = value;
  if (guards.length > 0 || load || build || seen.has(typeName)) return [];
  seen.add(typeName);
  const [type, planned] = [audited.schema.getType(typeName), audited.plan.inputs.get(typeName)];
  if (!isInputObjectType(type) || !planned?.fields.length) return [coordinate];
  return Object.keys(type.getFields()).flatMap((each) =>
    unguardedIn(audited, planned, each, `${typeName}.${each}`, seen),
  );
}
