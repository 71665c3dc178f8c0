import type { ObjectsPlan } from '../../plan/plan.js';
import type { SourceQuery } from '../../source/source.js';
import { andThen, type MaybePromise } from '../../support/maybe-promise.js';
import { isIterable } from '../../support/values.js';
import type { Call, Cleared } from '../request/call.js';
import { Carrier } from './carrier.js';
import { checkObject, guardObject, typeOf } from './check-object.js';
import { isAsyncIterable } from './filter-stream.js';
import { guardItems, isNothing } from './lists.js';
import { page, type Page, type Pageable } from './paging.js';
import { findQuery, scopeQuery } from './scope-query.js';

interface Paged {
  readonly connection: unknown;
  readonly cleared?: Cleared;
}

/** Pages an array or a query. A finished connection is filtered later, by its `edges` and `nodes`. */
export function guardConnection(
  call: Call,
  objects: ObjectsPlan,
  nodes: ObjectsPlan,
  value: unknown,
): MaybePromise<unknown> {
  if (isAsyncIterable(value) && !isIterable(value)) {
    throw new TypeError(
      `${call.field.plan.coordinate} cannot page a stream. Return an array, a query or a connection.`,
    );
  }
  const query = findQuery(call, nodes, value);
  const isRows = isIterable(value) && !('edges' in value);
  const paged = query
    ? pageQuery(call, nodes, query)
    : isRows
      ? pageRows(call, nodes, value)
      : { connection: value };

  return andThen<Paged, unknown>(paged, ({ connection, cleared }) =>
    andThen(typeOf(call, objects, connection), (typeName) =>
      andThen(checkObject(call, objects, typeName, connection, []), (refusal) => {
        if (refusal) return refusal;
        const { checks, keepsPositions } = call.scope;
        const hasCargo = checks.length > 0 || keepsPositions || cleared;
        return hasCargo
          ? new Carrier(connection, { scope: { checks, keepsPositions, cleared } })
          : connection;
      }),
    ),
  );
}

async function pageQuery(call: Call, nodes: ObjectsPlan, unscoped: SourceQuery): Promise<Paged> {
  const { query, rows } = await scopeQuery(call, nodes, unscoped);
  if (rows === 'tooWide') return pageRows(call, nodes, await query.rows());
  const connection = await page(call, query);
  return rows === 'cleared' ? withCleared(call, nodes, connection) : { connection };
}

function pageRows(call: Call, nodes: ObjectsPlan, rows: Iterable<unknown>): MaybePromise<Paged> {
  if (call.scope.keepsPositions)
    return andThen(page(call, inMemory([...rows])), (connection) => ({ connection }));
  const permitted = guardItems(call, rows, false, (each, row) =>
    isNothing(row) ? row : guardObject(each, nodes, row),
  );
  return andThen(permitted, (kept) => {
    // Such a row is neither permitted nor denied, so it can be neither counted nor left out.
    const failure = kept.find((row) => row instanceof Error);
    if (failure) throw failure;
    return andThen(page(call, inMemory(kept)), (connection) =>
      withCleared(call, nodes, connection),
    );
  });
}

function inMemory(rows: readonly unknown[]): Pageable {
  return {
    rows: ({ offset, limit }) => rows.slice(offset, offset + limit),
    count: () => rows.length,
  };
}

function withCleared({ session, info }: Call, nodes: ObjectsPlan, connection: Page): Paged {
  const rows = new Map(
    connection.nodes.map((row) => [row, session.concreteTypes.recall(row, info)]),
  );
  return { connection, cleared: { as: nodes, rows } };
}
