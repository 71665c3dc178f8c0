import type { LoadPlan } from '../../plan/plan.js';
import { keyText, looseText } from '../../source/keys.js';
import { mapTogether } from '../../support/maybe-promise.js';
import { isIterable, isObject, kindOf, type Fields } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { asStored } from './as-stored.js';

/** One record for each key, or `undefined`; and whether a key that found none may yet be taken. */
export interface Fetched {
  readonly records: readonly (object | undefined)[];
  readonly mayExist: (keys: readonly Fields[]) => Promise<boolean>;
}

/**
 * Every load comes through here. The keys are whole, and name the same properties. Fetches are
 * batched, and nothing is cached.
 */
export async function fetchRecords(
  call: Call,
  load: LoadPlan,
  keys: readonly Fields[],
  args: Fields,
): Promise<Fetched> {
  const names = Object.keys(keys[0] ?? {});
  const textOf = (key: Fields): string =>
    keyText(
      names.map((name) => key[name]),
      load.coordinate,
    );
  const [index] = await call.session.batcher.add(
    load.subject,
    { names, args },
    keys,
    async (batch) => {
      const distinct = [...new Map(batch.map((key) => [textOf(key), key])).values()];
      return indexRecords(await fetch(call, load, names, distinct, args), load, names);
    },
  );

  // A row may be deleted softly, or have a key that the database takes for the same.
  const mayExist = async (missing: readonly Fields[]): Promise<boolean> => {
    const found = new Set([...index.keys()].map(looseText));
    if (missing.some((key) => found.has(looseText(textOf(key))))) return true;
    const { sources, options } = call.field.runtime;
    const source = sources.get(load.subject);
    if (!source) return false;
    // A loader of its own may take keys that are no columns.
    const columns = options.loaders?.[load.subject] && (await source.columns(call.context));
    if (columns && !names.every((name) => columns.includes(name))) return false;
    const stored = await mapTogether(missing, (key) => asStored(call, source, key));
    return (await source.find(stored, call.context, { withDeleted: true })).length > 0;
  };
  return { records: keys.map((key) => index.get(textOf(key))), mayExist };
}

function fetch(
  { field, context, session }: Call,
  { subject, coordinate }: LoadPlan,
  names: readonly string[],
  keys: readonly Fields[],
  args: Fields,
): unknown {
  const { loaders, sources } = field.runtime;
  const [by, second] = names;
  const source = sources.get(subject);
  const loader = loaders.get(subject) ?? (session.isTransaction ? undefined : source?.load);
  if (loader && by !== undefined && second === undefined)
    return loader(
      keys.map((key) => key[by]),
      context,
      { by, args },
    );
  if (source) return source.find(keys, context, { lock: session.isTransaction });
  throw new TypeError(
    `${coordinate} loads by ${names.join(' and ')}, and a loader takes one property. Add a source for ${subject}.`,
  );
}

function indexRecords(
  result: unknown,
  { subject, coordinate }: LoadPlan,
  names: readonly string[],
): ReadonlyMap<string, object> {
  const fail = (problem: string): never => {
    throw new TypeError(`The loader for ${subject} returned ${problem}.`);
  };
  if (!isIterable(result))
    return fail(
      `${kindOf(result)}. Return a list of records, or a Map from key to record. If it is a query, execute it`,
    );
  const by = names.map((name) => `"${name}"`).join(' and ');
  const entries: (readonly [unknown[], unknown])[] =
    result instanceof Map
      ? Array.from(result, ([key, record]: readonly [unknown, unknown]) => [[key], record])
      : Array.from(result, (record) => [
          isObject(record) ? names.map((name) => record[name]) : [],
          record,
        ]);

  const records = new Map<string, object>();
  for (const [key, record] of entries) {
    if (record === null || record === undefined) continue;
    if (record instanceof Error) throw record;
    if (!isObject(record) || typeof record.then === 'function')
      return fail(`${kindOf(record)} in place of a record`);
    if (key.includes(undefined))
      return fail(`a record with no ${by}. Select it, or return a Map from key to record`);
    if (key.includes(null)) continue;
    const text = keyText(key, coordinate);
    if ((records.get(text) ?? record) !== record)
      return fail(`two records with the same ${by}. Load by a unique property`);
    records.set(text, record);
  }
  return records;
}
