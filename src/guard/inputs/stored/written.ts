import type { Check } from '../../../plan/plan.js';
import { isWhole } from '../../../source/keys.js';
import type { Source } from '../../../source/source.js';
import { groupBy } from '../../../support/collections.js';
import { fail, type Fields } from '../../../support/values.js';
import type { Built, Call } from '../../request/call.js';
import { badInput } from '../../verdicts/denial.js';

/** A row that must pass these checks once it is stored. */
export interface Expected {
  readonly checks: readonly Check[];
  readonly key: Fields;
}

/** The records of one subject that a call has built. */
export interface Written {
  readonly subject: string;
  readonly source: Source;
  readonly keyOf: (record: Fields) => Fields;
  readonly built: readonly (Built & Expected)[];
  /** The keys of the records that it has loaded. */
  readonly loaded: readonly Fields[];
}

/** Notes the keys before the resolver runs, since it may change the records that it is given. */
export async function writtenBy(call: Call): Promise<Written[]> {
  const { built = [], loaded = [], session, context } = call;
  const written: Written[] = [];
  for (const [subject, ofSubject] of groupBy(built, (each) => each.subject)) {
    const source = session.sources.get(subject) ?? fail(`There is no source for ${subject}.`);
    const names = await source.primaryKey(context);
    if (names.length === 0)
      fail(`options.transaction cannot read a ${subject} again: its table has no primary key.`);
    const keyOf = (record: Fields): Fields =>
      Object.fromEntries(names.map((name) => [name, record[name]]));
    written.push({
      subject,
      source,
      keyOf,
      built: ofSubject.map((each) => ({ ...each, key: keyOf(each.old ?? each.record) })),
      loaded: loaded.filter((each) => each.subject === subject).map(({ record }) => keyOf(record)),
    });
  }
  return written;
}

/** Some libraries' `save` would overwrite the row that has the key. */
export async function assertKeysAreFree(call: Call, written: readonly Written[]): Promise<void> {
  for (const { subject, source, built } of written) {
    const keys = built.flatMap(({ old, key }) => (old ? [] : [key])).filter(isWhole);
    const rows =
      keys.length > 0 ? await source.find(keys, call.context, { withDeleted: true }) : [];
    if (rows.length > 0)
      throw badInput(
        `${call.field.plan.coordinate} cannot create a ${subject} with a key that is taken.`,
      );
  }
}
