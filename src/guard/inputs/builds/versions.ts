import { memoize } from '../../../support/collections.js';
import type { Steps } from '../../../support/steps.js';
import type { Fields } from '../../../support/values.js';
import type { Call } from '../../request/call.js';
import { distrustGetters, showToMethods } from './accessors.js';
import { fillIn, updatedRecord } from './built-record.js';
import { storedValues } from './built-values.js';
import { isTracked } from './copy-record.js';
import type { Draft } from './draft.js';
import { overlap, type Proposal } from './proposal.js';
import type { Given } from './values.js';

/** One thing that a resolver might store for a draft, as the rules see it. */
export interface Version {
  readonly draft: Draft;
  readonly proposal: Proposal;
  readonly record: Fields;
  readonly parent: Version | undefined;
}

/**
 * The draft itself; then with what lies beside its input, or beside its parent's; then with
 * `others`, the further inputs for its record.
 */
export function* versionsOf(
  call: Call,
  draft: Draft,
  parents: readonly Version[],
  others: readonly Proposal[],
): Steps<Version[]> {
  const { proposal, read } = draft;
  const proposals = [proposal, ...draft.beside.flatMap((beside) => withBeside(draft, beside))];
  if (others.length > 0) proposals.push(others.reduce(laidOver, proposal));
  const versions: Version[] = [];
  for (const each of proposals) {
    const values = yield* storedValues(call, each, draft);
    const { old, build } = each;
    const record = old ? updatedRecord(old, values, each) : { ...values };
    if (old && !isTracked(old)) {
      showToMethods(record, old, values);
      distrustGetters(record, old, values, build.subject);
    }
    fillIn(record, draft, each, read);
    for (const parent of each.parentAs.length > 0 ? parents : [undefined])
      versions.push({ draft, proposal: each, record, parent });
  }
  return versions;
}

function withBeside({ proposal, read }: Draft, beside: readonly Given[]): Proposal[] {
  const isRead = ({ property: name }: Given): boolean =>
    read.some(({ property }) => overlap(proposal, property, name));
  const keys = ['id', '_id', ...(proposal.primaryKey.length === 1 ? proposal.primaryKey : [])];
  const relevant = beside.filter((each) => isRead(each) && !keys.includes(each.property));
  const over = { given: relevant, translated: {}, parentAs: [] };
  return relevant.length > 0 ? [laidOver(proposal, over)] : [];
}

function laidOver(
  proposal: Proposal,
  { given, translated, parentAs }: Pick<Proposal, 'given' | 'translated' | 'parentAs'>,
): Proposal {
  const isKept = (name: string): boolean => !given.some(({ property }) => property === name);
  return {
    ...proposal,
    given: [...proposal.given.filter(({ property }) => isKept(property)), ...given],
    translated: Object.fromEntries([
      ...Object.entries(proposal.translated).filter(([name]) => isKept(name)),
      ...Object.entries(translated).filter(([name]) => !parentAs.includes(name)),
    ]),
  };
}

/** For each draft, what other inputs write to the same record under the same action. */
export function othersAmong(drafts: readonly Draft[]): (draft: Draft) => Proposal[] {
  const byRecord = memoize<unknown, Map<Draft['input'], Proposal>>(() => new Map());
  for (const { input, proposal } of drafts)
    if (proposal.site) byRecord(proposal.old ?? proposal.key).set(input, proposal);
  return ({ input, proposal: { old, key, build } }) =>
    [...byRecord(old ?? key)].flatMap(([other, each]) =>
      other !== input && each.build.toUpdate.some((check) => build.toUpdate.includes(check))
        ? each
        : [],
    );
}
