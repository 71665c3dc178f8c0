import { payloadFields } from '../../../plan/payloads.js';
import type { ResultPlan } from '../../../plan/plan.js';
import { isIterable, isObject, isPlainObject, type Fields } from '../../../support/values.js';
import type { Call } from '../../request/call.js';
import { memberTypeOf } from '../../results/check-object.js';
import { isAsyncIterable } from '../../results/filter-stream.js';
import { findQuery, queryIn } from '../../results/scope-query.js';

export interface Settled {
  /** The resolver's value, with nothing left in it that would write after the commit. */
  readonly value: unknown;
  /** Those that it holds by themselves, in lists or in payloads, whoever may read them. */
  readonly records: (subject: string) => Promise<Fields[]>;
}

export async function settleResult(call: Call, returned: unknown): Promise<Settled> {
  const { runtime, plan } = call.field;
  const found: { readonly subjects: readonly string[]; readonly rows: () => unknown }[] = [];

  /** `within` has the payloads around the value, and `depth` counts the lists. */
  const settle = async (
    given: unknown,
    result: ResultPlan | undefined,
    within: readonly unknown[],
    depth = 0,
  ): Promise<unknown> => {
    const value = await given;
    if (!result || !isObject(value) || value instanceof Error || within.includes(value))
      return value;
    const objects =
      result.shape === 'connection' && result.nodes && !('edges' in value)
        ? result.nodes
        : result.objects;
    const isMany = depth < result.nonNull.length - 1 || objects !== result.objects;
    const query = (within.length > 0 ? queryIn : findQuery)(call, objects, value);
    if (query) {
      const read = (): PromiseLike<readonly object[]> =>
        query.rows(isMany ? undefined : { offset: 0, limit: 1 });
      // A payload's fields are resolved after the commit, when its query has no connection.
      const rows = within.length > 0 ? await read() : undefined;
      found.push({ subjects: objects.subjects, rows: () => rows ?? read() });
      return rows ? (isMany ? rows : (rows[0] ?? null)) : value;
    }
    if (isMany && (isIterable(value) || isAsyncIterable(value))) {
      const ofItems = { ...result, objects, shape: 'objects' as const };
      const items = isIterable(value) ? [...value] : await collect(value);
      return whenAllEnd(items.map((item) => settle(item, ofItems, within, depth + 1)));
    }

    const typeName = (await memberTypeOf(call, objects, value)) ?? '';
    const subjects = runtime.plan.types.get(typeName)?.subjects ?? [];
    found.push({ subjects, rows: () => [value] });
    if (subjects.some((subject) => runtime.sources.has(subject))) return value;
    const fields = payloadFields(call.info.schema, runtime.plan, typeName, result === plan.result);
    const settled = await whenAllEnd(
      fields.map(async ([name, inner]): Promise<[string, unknown][]> => {
        const part = value[name];
        const final = await settle(part, inner, [...within, value]);
        // Some libraries run a query each time that it is awaited, and an iterator is used up.
        return final === part ? [] : [[name, final]];
      }),
    );
    if (settled.every((each) => each.length === 0)) return value;
    const parts = Object.fromEntries(settled.flat());
    return isPlainObject(value) ? { ...value, ...parts } : withParts(value, parts);
  };

  return {
    value: await settle(returned, plan.result, []),
    async records(subject) {
      const records: unknown[] = [];
      for (const { subjects, rows } of found)
        if (subjects.includes(subject)) records.push(await rows());
      return records.flat().filter(isObject);
    },
  };
}

/** A write that went on after another's failure would come after the rollback, and be stored. */
async function whenAllEnd<T>(work: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

async function collect(stream: AsyncIterable<unknown>): Promise<unknown[]> {
  const items: unknown[] = [];
  for await (const item of stream) items.push(item);
  return items;
}

/** A payload's class may have private fields, which a copy would lack. */
function withParts(payload: Fields, parts: Fields): unknown {
  return new Proxy(Object.create(payload) as Fields, {
    get(_, key) {
      const value: unknown = Reflect.get(Object.hasOwn(parts, key) ? parts : payload, key);
      return typeof value === 'function' && key !== 'constructor'
        ? (value.bind(payload) as unknown)
        : value;
    },
  });
}
