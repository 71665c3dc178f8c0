import { isWhole, keyText, looseText } from '../../../source/keys.js';
import { groupBy, unique } from '../../../support/collections.js';
import { fail, type Fields } from '../../../support/values.js';
import type { Call } from '../../request/call.js';
import { firstObjection, judgeInTurn } from '../../verdicts/judge.js';
import type { Refusal } from '../../verdicts/refusal.js';
import type { Returned } from './returned-records.js';
import type { Expected, Written } from './written.js';

/** Reads the written rows again, and judges those. */
export async function judgeAsStored(
  call: Call,
  written: readonly Written[],
  returned: (subject: string) => Promise<Returned>,
): Promise<Refusal | undefined> {
  const { coordinate } = call.field.plan;
  const textOf = (key: Fields): string => keyText(Object.values(key), coordinate);

  for (const { subject, source, built, loaded, keyOf } of written) {
    const refuse = (why: string): void => {
      if (call.session.enforces(subject))
        fail(`${coordinate} was rolled back: a ${subject} that it wrote ${why}.`);
    };
    const expected: Expected[] = [];
    const unknown: Expected[] = [];
    for (const { checks, old, record, key: given } of built) {
      // Some libraries' `save` gives a new record its key.
      const key = old || isWhole(given) ? given : keyOf(record);
      (old || isWhole(key) ? expected : unknown).push({ checks, key });
    }

    // A new record's key is known only from the result, where any that was not loaded may be it.
    const keyless = unique(unknown.flatMap(({ checks }) => checks));
    if (keyless.length > 0) {
      const known = new Set(
        [...expected.map(({ key }) => key), ...loaded].filter(isWhole).map(textOf),
      );
      const { records, ids, isDeferred } = await returned(subject);
      // An id may be of another kind, such as a global one, so it need not name a row.
      const [name = '', second] = Object.keys(keyOf({}));
      const byId = second === undefined ? ids.map((id) => ({ [name]: id })) : [];
      const named = byId.length > 0 ? await source.find(byId, call.context) : [];
      const fresh = [...records, ...named]
        .map(keyOf)
        .filter((key) => !isWhole(key) || !known.has(textOf(key)));
      if (fresh.length === 0 && isDeferred)
        refuse('cannot be read again. Put the record in the payload, and not a function');
      for (const key of fresh) expected.push({ checks: keyless, key });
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
