import { isWhole, keyText, looseText } from '../../../source/keys.js';
import type { Source } from '../../../source/source.js';
import { groupBy, unique } from '../../../support/collections.js';
import { fail, type Fields } from '../../../support/values.js';
import type { Built, Call } from '../../request/call.js';
import { badInput } from '../../verdicts/denial.js';
import { firstObjection, judgeInTurn } from '../../verdicts/judge.js';
import type { Refusal } from '../../verdicts/refusal.js';

/** The records of one subject that a call has built. */
interface Written {
  readonly subject: string;
  readonly source: Source;
  readonly built: readonly Built[];
  readonly keyOf: (record: Fields) => Fields;
}

async function writtenBy({ built = [], session, context }: Call): Promise<Written[]> {
  const written: Written[] = [];
  for (const [subject, ofSubject] of groupBy(built, (each) => each.subject)) {
    const source = session.sources.get(subject) ?? fail(`There is no source for ${subject}.`);
    const names = await source.primaryKey(context);
    if (names.length === 0)
      fail(`options.transaction cannot read a ${subject} again: its table has no primary key.`);
    const keyOf = (record: Fields): Fields =>
      Object.fromEntries(names.map((name) => [name, record[name]]));
    written.push({ subject, source, built: ofSubject, keyOf });
  }
  return written;
}

/** Some libraries' `save` would overwrite the row that has the key. */
export async function assertKeysAreFree(call: Call): Promise<void> {
  for (const { subject, source, built, keyOf } of await writtenBy(call)) {
    const keys = built.flatMap(({ old, record }) => (old ? [] : [keyOf(record)])).filter(isWhole);
    const rows =
      keys.length > 0 ? await source.find(keys, call.context, { withDeleted: true }) : [];
    if (rows.length > 0)
      throw badInput(
        `${call.field.plan.coordinate} cannot create a ${subject} with a key that is taken.`,
      );
  }
}

/** Reads the written rows again, and judges those. `returned` has the result's records by subject. */
export async function judgeAsStored(
  call: Call,
  returned: (subject: string) => Promise<readonly Fields[]>,
): Promise<Refusal | undefined> {
  const { coordinate } = call.field.plan;
  const textOf = (key: Fields): string => keyText(Object.values(key), coordinate);

  for (const { subject, source, built, keyOf } of await writtenBy(call)) {
    const refuse = (why: string): void => {
      if (call.session.enforces(subject))
        fail(`${coordinate} was rolled back: a ${subject} that it wrote ${why}.`);
    };
    const hasKey = ({ old, record }: Built): boolean => !!old || isWhole(keyOf(record));
    const expected = built
      .filter(hasKey)
      .map(({ checks, old, record }) => ({ checks, key: keyOf(old ?? record) }));

    // A new record's key is known only from the result, where any that was not loaded may be it.
    const keyless = unique(built.filter((each) => !hasKey(each)).flatMap(({ checks }) => checks));
    if (keyless.length > 0) {
      const loaded = (call.loaded ?? []).flatMap((each) =>
        each.subject === subject ? [keyOf(each.record)] : [],
      );
      const known = new Set(
        [...expected.map(({ key }) => key), ...loaded].filter(isWhole).map(textOf),
      );
      for (const key of (await returned(subject)).map(keyOf))
        if (!isWhole(key) || !known.has(textOf(key))) expected.push({ checks: keyless, key });
    }

    const findable = expected.filter(({ key }) => isWhole(key));
    if (findable.length < expected.length)
      refuse(
        `cannot be read again. Load or return it with "${Object.keys(keyOf({})).join('" and "')}"`,
      );
    if (findable.length === 0) continue;
    const keys = findable.map(({ key }) => key);
    const rows = await source.find(keys, call.context, { lock: true, withDeleted: true });
    const exactly = groupBy(rows, (row) => textOf(keyOf(row)));
    const loosely = groupBy(rows, (row) => looseText(textOf(keyOf(row))));

    const stored = findable.flatMap(({ checks, key }) => {
      const found = exactly.get(textOf(key)) ?? loosely.get(looseText(textOf(key)));
      if (!found)
        refuse('is not in its table. Write it through the context that the resolver is given');
      return (found ?? []).map((row) => ({ checks, row }));
    });
    const refusal = await firstObjection(stored, ({ checks, row }) =>
      judgeInTurn(call, 'argument', checks, row),
    );
    if (refusal) return refusal;
  }
  return undefined;
}
