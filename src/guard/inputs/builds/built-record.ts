import type { PropertyCondition } from '../../../ability/conditions/condition.js';
import { sameValue } from '../../../support/same-value.js';
import type { Fields } from '../../../support/values.js';
import { copyWith } from './copy-record.js';
import type { Draft } from './draft.js';
import { sourceKeys, type Proposal } from './proposal.js';
import { whyUnread } from './unread.js';

/**
 * Gives a new record the ability's initial values. A column that a condition reads and nothing sets
 * is null, for the resolver too: a database default must not store what was never checked.
 */
export function fillIn(
  record: Record<string, unknown>,
  { initial, nesting }: Pick<Draft, 'initial' | 'nesting'>,
  proposal: Proposal,
  read: readonly PropertyCondition[],
): void {
  if (proposal.old) return;
  const columns = new Map<string, unknown>(Object.entries(initial));
  for (const condition of read) {
    const { kind, property } = condition;
    if (Object.hasOwn(record, property) || kind === 'relation') continue;
    if (whyUnread(proposal, condition, nesting)) columns.delete(property);
    else if (!columns.has(property)) columns.set(property, null);
  }
  for (const [name, value] of columns)
    if (!Object.hasOwn(record, name) && !sourceKeys(proposal, name)) record[name] = value;
}

/** The values over a copy of the record, less the relations whose keys they change. */
export function updatedRecord(
  old: Fields,
  values: Fields,
  { source, context }: Proposal,
): Record<string, unknown> {
  const isOutdated = (name: string): boolean =>
    source
      ?.relationKeys(name, context)
      ?.some((key) => Object.hasOwn(values, key) && !sameValue(values[key], old[key])) ?? false;
  return copyWith(old, values, isOutdated);
}
