import type { Steps } from '../../../support/steps.js';
import type { Fields } from '../../../support/values.js';
import type { Call } from '../../request/call.js';
import { distrustGetters } from './accessors.js';
import { fillIn, updatedRecord } from './built-record.js';
import { storedValues } from './built-values.js';
import { isTracked } from './copy-record.js';
import type { Draft } from './draft.js';
import { isKeyOf, type Proposal } from './proposal.js';
import type { Given } from './values.js';

/** One thing that a resolver might store for a draft, as the rules see it. */
export interface Version {
  readonly draft: Draft;
  readonly proposal: Proposal;
  readonly record: Fields;
  readonly parent: Version | undefined;
}

/** The draft itself, then the draft with what lies beside its input, or beside its parent's. */
export function* versionsOf(
  call: Call,
  draft: Draft,
  parents: readonly Version[],
): Steps<Version[]> {
  const { proposal, read } = draft;
  const proposals = [proposal, ...draft.beside.flatMap((beside) => laidOver(draft, beside))];
  const versions: Version[] = [];
  for (const each of proposals) {
    const values = yield* storedValues(call, each, read);
    const { old, build } = each;
    const record = old ? updatedRecord(old, values, each) : { ...values };
    if (old && !isTracked(old)) distrustGetters(record, old, values, build.subject);
    fillIn(record, draft, each, read);
    for (const parent of each.parentAs.length > 0 ? parents : [undefined])
      versions.push({ draft, proposal: each, record, parent });
  }
  return versions;
}

function laidOver({ proposal, read }: Draft, beside: readonly Given[]): Proposal[] {
  const isRead = ({ property: name }: Given): boolean =>
    read.some(
      ({ property }) =>
        property === name || isKeyOf(proposal, property, name) || isKeyOf(proposal, name, property),
    );
  const keys = ['id', '_id', ...(proposal.primaryKey.length === 1 ? proposal.primaryKey : [])];
  const relevant = beside.filter((each) => isRead(each) && !keys.includes(each.property));
  if (relevant.length === 0) return [];
  const isKept = (name: string): boolean => !relevant.some(({ property }) => property === name);
  return [
    {
      ...proposal,
      given: [...proposal.given.filter(({ property }) => isKept(property)), ...relevant],
      translated: Object.fromEntries(
        Object.entries(proposal.translated).filter(([name]) => isKept(name)),
      ),
    },
  ];
}
