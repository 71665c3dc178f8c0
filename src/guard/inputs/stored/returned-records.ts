import { getNamedType, isLeafType } from 'graphql';
import { payloadFields } from '../../../plan/payloads.js';
import type { ResultPlan } from '../../../plan/plan.js';
import { fieldsOf, listDepth } from '../../../plan/shapes.js';
import { unique } from '../../../support/collections.js';
import {
  isIterable,
  isList,
  isObject,
  isPlainObject,
  type Fields,
} from '../../../support/values.js';
import type { Call } from '../../request/call.js';
import { memberTypeOf } from '../../results/check-object.js';
import { isAsyncIterable } from '../../results/filter-stream.js';
import { findQuery, queryIn } from '../../results/find-query.js';
import { asPartial } from '../../results/scope-query.js';

/** What a result has of one subject, whoever may read it. */
export interface Returned {
  /** Those that it holds by themselves, in lists or in payloads. */
  readonly records: readonly Fields[];
  /** What a payload has in place of a record, for its field's own resolver to fetch that by. */
  readonly ids: readonly unknown[];
  /** A payload has a function in place of a record. */
  readonly isDeferred: boolean;
}

export interface Settled {
  /** The resolver's value, with nothing left in it that would write after the commit. */
  readonly value: unknown;
  readonly returned: (subject: string) => Promise<Returned>;
}

export async function settleResult(call: Call, returned: unknown): Promise<Settled> {
  const { runtime, plan } = call.field;
  const { schema, returnType } = call.info;
  const found: { readonly subjects: readonly string[]; readonly rows: () => unknown }[] = [];
  const named: { readonly subjects: readonly string[]; readonly ids: readonly unknown[] }[] = [];

  const deferred = new Set<string>();

  /** `lists` is how many levels of list the value should have; `within`, the payloads around it. */
  const settle = async (
    given: unknown,
    result: ResultPlan | undefined,
    lists: number,
    within: readonly unknown[],
  ): Promise<unknown> => {
    const value = await given;
    if (typeof value === 'function')
      for (const subject of (result?.nodes ?? result?.objects)?.subjects ?? [])
        deferred.add(subject);
    if (!isObject(value) || value instanceof Error || within.includes(value)) return value;
    const isOfNodes = result?.shape === 'connection' && !('edges' in value);
    const objects = isOfNodes ? result.nodes : result?.objects;
    const isMany = lists > 0 || isOfNodes;
    const query = objects && (within.length > 0 ? queryIn : findQuery)(call, objects, value);
    if (query) {
      const noted = 'isPartial' in query && query.isPartial ? asPartial(call, query) : query;
      const read = (): PromiseLike<readonly object[]> =>
        noted.rows(isMany ? undefined : { offset: 0, limit: 1 });
      // A payload's fields are resolved after the commit, when its query has no connection.
      const rows = within.length > 0 ? await read() : undefined;
      found.push({ subjects: objects.subjects, rows: () => rows ?? read() });
      return rows ? (isMany ? rows : (rows[0] ?? null)) : value;
    }
    if (isMany && (isIterable(value) || isAsyncIterable(value))) {
      const ofItems = result && objects && { ...result, objects, shape: 'objects' as const };
      const items = isIterable(value) ? [...value] : await collect(value);
      const settled = await whenAllEnd(
        items.map((item) => settle(item, ofItems, lists - 1, within)),
      );
      return isList(value) && settled.every((item, index) => item === value[index])
        ? value
        : settled;
    }
    if (!objects) return value;

    const typeName = (await memberTypeOf(call, objects, value)) ?? '';
    const subjects = runtime.plan.types.get(typeName)?.subjects ?? [];
    found.push({ subjects, rows: () => [value] });
    if (subjects.some((subject) => runtime.sources.has(subject))) return value;
    return settlePayload(value, typeName, within);
  };

  const settlePayload = async (
    payload: Fields,
    typeName: string,
    within: readonly unknown[],
  ): Promise<unknown> => {
    const type = schema.getType(typeName);
    const isOutermost = within.length === 0 && !plan.result?.nodes;
    const leading = new Map(payloadFields(schema, runtime.plan, typeName, isOutermost));
    const fields = Object.values(type ? fieldsOf(type) : {}).filter(
      (field) => leading.has(field.name) || isLeafType(getNamedType(field.type)),
    );
    const changes = await whenAllEnd(
      fields.map(async ({ name, type }): Promise<[string, unknown][]> => {
        const part = partOf(payload, name);
        const final = await settle(part, leading.get(name), listDepth(type), [...within, payload]);
        // Some libraries run a query each time that it is awaited, and an iterator is used up.
        return final === part ? [] : [[name, final]];
      }),
    );
    const settled = withParts(payload, Object.fromEntries(changes.flat()));
    for (const [name, { objects }] of leading)
      named.push({ subjects: objects.subjects, ids: idsFor(name, settled, leading.size === 1) });
    return settled;
  };

  return {
    value: await settle(returned, plan.result, listDepth(returnType), []),
    async returned(subject) {
      const records: unknown[] = [];
      for (const { subjects, rows } of found)
        if (subjects.includes(subject)) records.push(await rows());
      return {
        records: records.flat().filter(isObject),
        ids: named.flatMap(({ subjects, ids }) => (subjects.includes(subject) ? ids : [])),
        isDeferred: deferred.has(subject),
      };
    },
  };
}

/** For the field `post`: `postId`, an id in its own place or, if it is the only such field, `id`. */
function idsFor(field: string, payload: Fields, isOnly: boolean): unknown[] {
  if ([partOf(payload, field)].flat().some(isObject)) return [];
  const keys = ['Id', 'ID', '_id'].flatMap((end) => [field + end, field.replace(/s$/, `${end}s`)]);
  return unique([field, ...keys, ...(isOnly ? ['id', 'ids'] : [])])
    .flatMap((name) => partOf(payload, name))
    .filter((id) => ['string', 'number', 'bigint'].includes(typeof id));
}

/** A getter that throws does so again if its field is selected. */
function partOf(payload: Fields, name: string): unknown {
  try {
    return payload[name];
  } catch {
    return undefined;
  }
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

function withParts(payload: Fields, parts: Fields): Fields {
  if (Object.keys(parts).length === 0) return payload;
  if (isPlainObject(payload)) return { ...payload, ...parts };
  // Its class may have private fields, which a copy would lack.
  return new Proxy(Object.create(payload) as Fields, {
    get(_, key) {
      const value: unknown = Reflect.get(Object.hasOwn(parts, key) ? parts : payload, key);
      return typeof value === 'function' && key !== 'constructor'
        ? (value.bind(payload) as unknown)
        : value;
    },
  });
}
