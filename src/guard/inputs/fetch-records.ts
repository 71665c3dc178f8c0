import type { LoadPlan } from '../../plan/plan.js';
import { isDate, isIterable, isObject, isPlainObject, kindOf } from '../../support/values.js';
import type { Fields } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { badInput } from '../verdicts/denial.js';

/** One record for each key, or `undefined`. Fetches are batched, and nothing is cached. */
export async function fetchRecords(
  call: Call,
  load: LoadPlan,
  keys: readonly unknown[],
  args: Fields,
): Promise<(object | undefined)[]> {
  const { subject, by } = load;
  const loader = call.field.runtime.loaders.get(subject);
  if (!loader) throw new Error(`There is no loader for ${subject}.`);
  // A JSON scalar could smuggle a filter such as { $ne: null } into the loader.
  if (keys.some((key) => isPlainObject(key) || Array.isArray(key))) {
    throw badInput(
      `${load.coordinate} takes keys such as strings or numbers, not objects or lists.`,
    );
  }
  const [records] = await call.session.batcher.add(subject, { by, args }, keys, async (batch) => {
    const distinct = [...new Map(batch.map((key) => [keyText(key, load), key])).values()];
    return indexRecords(await loader(distinct, call.context, { by, args }), load);
  });
  return keys.map((key) => records.get(keyText(key, load)));
}

/** An `ID` arrives as a string, whatever the column holds. Two keys never share a text. */
function keyText(key: unknown, { coordinate }: LoadPlan): string {
  if (isDate(key)) return key.toISOString();
  if (key instanceof Uint8Array) return `bytes:${key.join()}`;
  const text = String(key);
  if (isObject(key) && text === Object.prototype.toString.call(key)) {
    throw new TypeError(
      `The keys of ${coordinate} are objects that cannot be told apart. Give their class a toString().`,
    );
  }
  return text;
}

function indexRecords(result: unknown, load: LoadPlan): ReadonlyMap<string, object> {
  const { subject, by } = load;
  const fail = (problem: string): never => {
    throw new TypeError(`The loader for ${subject} returned ${problem}.`);
  };
  if (!isIterable(result))
    return fail(
      `${kindOf(result)}. Return a list of records, or a Map from key to record. If it is a query, execute it`,
    );
  const entries: Iterable<readonly [unknown, unknown]> =
    result instanceof Map
      ? result
      : Array.from(
          result,
          (record) => [isObject(record) ? record[by] : undefined, record] as const,
        );

  const records = new Map<string, object>();
  for (const [key, record] of entries) {
    if (record === null || record === undefined) continue;
    if (record instanceof Error) throw record;
    if (!isObject(record) || typeof record.then === 'function')
      return fail(`${kindOf(record)} in place of a record`);
    if (key === undefined)
      return fail(`a record with no "${by}". Select it, or return a Map from key to record`);
    if (key === null) continue;
    const text = keyText(key, load);
    if ((records.get(text) ?? record) !== record)
      return fail(`two records with the same "${by}". Load by a unique property`);
    records.set(text, record);
  }
  return records;
}
