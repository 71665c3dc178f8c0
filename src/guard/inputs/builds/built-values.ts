import { wait, type Steps } from '../../../support/steps.js';
import type { Fields } from '../../../support/values.js';
import type { Call } from '../../request/call.js';
import { namesHidden } from '../../request/view.js';
import { badInput } from '../../verdicts/denial.js';
import { asStored } from '../as-stored.js';
import { isSameKey } from '../keys.js';
import type { Draft } from './draft.js';
import { isNested, valuesOf, type Proposal } from './proposal.js';

/** A database changes some values as it stores them, and so could turn one into what is denied. */
export function* storedValues(
  call: Call,
  proposal: Proposal,
  { read, isReliedOn }: Draft,
): Steps<Fields> {
  const { source, parentAs } = proposal;
  const values = valuesOf(proposal);
  const isColumn = (name: string): boolean =>
    !!source?.isEmbedded?.(name, call.context) ||
    (!isNested(values[name]) &&
      !parentAs.includes(name) &&
      !source?.relationKeys(name, call.context));
  const names = Object.keys(values).filter(
    (name) => read.some(({ property }) => property === name) && isColumn(name),
  );
  if (!source || names.length === 0) return values;

  const columns = Object.fromEntries(names.map((name) => [name, values[name]]));
  try {
    return { ...values, ...(yield* wait(asStored(call, source, columns))) };
  } catch (error) {
    // Rules that only report refuse nothing.
    if (isReliedOn) throw error;
    return values;
  }
}

/** With another key, saving the built record would overwrite one that was never checked. */
export function assertKeyStays({ field, info }: Call, proposal: Proposal): void {
  const { build, old, key, primaryKey } = proposal;
  if (build.toUpdate.length === 0) return;
  const values = valuesOf({ ...proposal, key: {} });
  const changed = ['id', '_id', ...primaryKey, ...(old ? [] : Object.keys(key))].find(
    (name) =>
      Object.hasOwn(values, name) &&
      !isSameKey(values[name], old ? old[name] : (key[name] ?? null)),
  );
  if (changed === undefined) return;
  const what = namesHidden(info, [changed]) ? 'the key' : `"${changed}"`;
  throw badInput(
    `${field.plan.coordinate} cannot ${old ? 'change' : 'set'} ${what}. Leave it out of the input.`,
  );
}
