import { isNonNullType } from 'graphql';
import { isDelegating } from '../../guard/request/delegated.js';
import { runtimeOf, type Runtime } from '../../guard/request/runtime.js';
import { lowerCamel, stemOfKey } from '../../plan/names.js';
import { inputValues, type Audited, type AuditedField } from '../../reach/audited.js';
import { translatorsOf } from '../../reach/translated.js';
import type { Warning } from '../report.js';
import { buildSites, type BuildSite } from './build-sites.js';
import { countReturned } from './count-returned.js';

// A source may need its database to name its primary key, and the audit runs no query.
const KEYS: readonly unknown[] = ['id', '_id'];
// Nor does it run a function of `values`, so it looks for a key in the object literal that one returns.
const RETURNS_KEY = /(?:=>\s*\(|return)\s*\{(?:[^{}]*,)?\s*_?id\s*[:,}]/;

/** The creates that may store something other than what was checked. Plain SDL has no `transaction`. */
export function uncheckedCreates(audited: Audited, field: AuditedField): Warning[] {
  if (!field.mayWrite) return [];
  const runtime = runtimeOf(audited.schema);
  const resolve = runtime?.fields.get(field.coordinate)?.resolve ?? field.definition.resolve;
  return buildSites(audited, field)
    .filter(({ build }) => build.toCreate.length > 0)
    .flatMap((site) => [
      ...(isDelegating(resolve) ? [forwarded(field, site)] : []),
      ...takesKey(site, !!runtime?.options.transaction),
      ...(runtime?.options.transaction ? notReadAgain(audited, runtime, field, site) : []),
    ]);
}

function forwarded({ coordinate }: AuditedField, { build }: BuildSite): Warning {
  const message = `The gateway forwards the client's input, so what the rules fill in for a new ${build.subject} is not stored. Make each property that they read a required input, or write a resolver that sends changesOf the built record.`;
  return { code: 'create-forwarded', coordinate, message };
}

/** A transaction refuses a taken key that is in the input, and knows nothing of one beside it. */
function takesKey({ build, around }: BuildSite, isInTransaction: boolean): Warning[] {
  // `orCreate` looks its key up, and refuses any other.
  if (build.toUpdate.length > 0) return [];
  const { subject, attributes } = build;
  const beside = around.flatMap(({ parts, fields }) =>
    parts.filter(
      ({ name, property }) =>
        (KEYS.includes(property) || stemOfKey(property ?? '') === lowerCamel(subject)) &&
        !fields.some((value) => value.name === name && value.load),
    ),
  );
  const own = isInTransaction ? [] : attributes.filter(({ property }) => KEYS.includes(property));
  const remedy = isInTransaction
    ? 'Move it into the input'
    : 'Use the transaction option or orCreate';
  return [...own, ...beside].map(({ coordinate }) => ({
    code: 'create-takes-key',
    coordinate,
    message: `It may give a new ${subject} the key of an existing one, which some libraries' save overwrites. ${remedy}, or see that the resolver only inserts.`,
  }));
}

function notReadAgain(
  audited: Audited,
  runtime: Runtime,
  field: AuditedField,
  site: BuildSite,
): Warning[] {
  const { build, key, isInList, parents } = site;
  const { subject, typeName, attributes } = build;
  const isRequired = (type: string | undefined, name: string): boolean =>
    inputValues(audited, field, type).some(
      (each) => each.name === name && isNonNullType(each.type),
    );
  const hasKey = key
    ? KEYS.includes(key.by) && isKeyRequired(audited, field, key.coordinate)
    : attributes.some(
        ({ name, property }) => KEYS.includes(property) && isRequired(typeName, name),
      );
  const isGivenKey = translatorsOf(audited, build).some((each) => RETURNS_KEY.test(String(each)));
  const needed = isInList || parents.includes(subject) ? 2 : 1;
  if (hasKey || isGivenKey || countReturned(audited, runtime, field.result, subject) >= needed)
    return [];
  const message = `A ${subject} that ${build.coordinate} creates may have no key and is not returned, so the transaction cannot read it again. Return it, in a payload field with no resolver of its own, or give it an id, as a required input or in values.`;
  return [{ code: 'create-not-read-again', coordinate: field.coordinate, message }];
}

function isKeyRequired({ plan }: Audited, { input }: AuditedField, coordinate: string): boolean {
  return [input, ...plan.inputs.values()].some((object) =>
    object?.fields.some((value) => value.coordinate === coordinate && value.isNonNull),
  );
}
