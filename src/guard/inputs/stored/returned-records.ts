import { payloadFields } from '../../../plan/payloads.js';
import type { ResultPlan } from '../../../plan/plan.js';
import { isPromise } from '../../../support/maybe-promise.js';
import { isIterable, isObject, isPlainObject, type Fields } from '../../../support/values.js';
import type { Call } from '../../request/call.js';
import { memberTypeOf } from '../../results/check-object.js';
import { findQuery } from '../../results/scope-query.js';

export interface Settled {
  /** The resolver's value, with nothing left in it that would write after the commit. */
  readonly value: unknown;
  /** Those that it holds by themselves, in lists or in payloads, whoever may read them. */
  readonly records: (subject: string) => Promise<Fields[]>;
}

export async function settleResult(call: Call, returned: unknown): Promise<Settled> {
  const { runtime, plan } = call.field;
  const found: { readonly subjects: readonly string[]; readonly rows: () => unknown }[] = [];
  const within = new Set<unknown>();

  const settle = async (
    given: unknown,
    result: ResultPlan | undefined,
    depth: number,
  ): Promise<unknown> => {
    const value = await given;
    if (!result || !isObject(value) || value instanceof Error || within.has(value)) return value;
    const objects =
      result.shape === 'connection' && result.nodes && !('edges' in value)
        ? result.nodes
        : result.objects;
    const isMany = depth < result.nonNull.length - 1 || objects !== result.objects;
    const query = findQuery(call, objects, value);
    if (query) {
      found.push({
        ...objects,
        rows: () => query.rows(isMany ? undefined : { offset: 0, limit: 1 }),
      });
      return value;
    }
    if (isMany && isIterable(value)) {
      const items = { ...result, objects, shape: 'objects' as const };
      return Promise.all(Array.from(value, (item) => settle(item, items, depth + 1)));
    }

    const typeName = (await memberTypeOf(call, objects, value)) ?? '';
    const subjects = runtime.plan.types.get(typeName)?.subjects ?? [];
    found.push({ subjects, rows: () => [value] });
    if (subjects.some((subject) => runtime.sources.has(subject))) return value;
    within.add(value);
    const settled: [string, unknown][] = [];
    for (const [name, inner] of payloadFields(
      call.info.schema,
      runtime.plan,
      typeName,
      result === plan.result,
    )) {
      const part = value[name];
      const final = await settle(part, inner, 0);
      // Some libraries run a query each time that it is awaited, and an iterator is used up.
      if (isPromise(part) || final !== part) settled.push([name, final]);
    }
    within.delete(value);
    if (settled.length === 0) return value;
    const parts = Object.fromEntries(settled);
    return isPlainObject(value) ? { ...value, ...parts } : withParts(value, parts);
  };

  return {
    value: await settle(returned, plan.result, 0),
    async records(subject) {
      const records: unknown[] = [];
      for (const { subjects, rows } of found)
        if (subjects.includes(subject)) records.push(await rows());
      return records.flat().filter(isObject);
    },
  };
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
