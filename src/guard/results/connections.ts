import type { ObjectsPlan } from '../../plan/plan.js';
import { abandon, andThen, type MaybePromise } from '../../support/maybe-promise.js';
import { isIterable } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { Cleared } from '../request/cleared.js';
import { handDown } from '../request/hand-down.js';
import { checkObject, clearRows, guardObject, typeOf } from './check-object.js';
import { isCheckedConnection, resolvesOwnEdges } from './checked-connection.js';
import { isAsyncIterable } from './filter-stream.js';
import { findQuery, type FoundQuery } from './find-query.js';
import { guardItems } from './lists.js';
import { page, type Page, type Pageable } from './paging.js';
import { scopeQuery } from './scope-query.js';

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
  return andThen(toConnection(call, nodes, value), ({ connection, cleared }) =>
    andThen(typeOf(call, objects, connection), (typeName) =>
      andThen(checkObject(call, objects, typeName, connection, []), (refusal) => {
        if (!refusal) handDown(call, cleared);
        return refusal ?? connection;
      }),
    ),
  );
}

function toConnection(call: Call, nodes: ObjectsPlan, value: unknown): MaybePromise<Paged> {
  const unscoped = findQuery(call, nodes, value);
  if (!unscoped && resolvesOwnEdges(call) && !isCheckedConnection(call))
    return { connection: value };
  if (isAsyncIterable(value) && !isIterable(value)) {
    throw new TypeError(
      `${call.field.plan.coordinate} cannot page a stream. Return an array, a query or a connection.`,
    );
  }
  if (unscoped) return pageQuery(call, nodes, unscoped);
  const isRows = isIterable(value) && !('edges' in value);
  return isRows ? pageRows(call, nodes, value) : { connection: value };
}

async function pageQuery(call: Call, nodes: ObjectsPlan, unscoped: FoundQuery): Promise<Paged> {
  const { query, rows } = await scopeQuery(call, nodes, unscoped);
  if (rows === 'tooWide') return pageRows(call, nodes, await query.rows());
  const connection = await page(call, query);
  // The fields that read the count are resolved after the commit.
  if (call.session.isTransaction) await connection.totalCount;
  if (rows !== 'cleared') return { connection };
  await clearRows(call, nodes, connection.nodes);
  return withCleared(call, nodes, connection);
}

function pageRows(call: Call, nodes: ObjectsPlan, rows: Iterable<unknown>): MaybePromise<Paged> {
  if (call.scope.keepsPositions) {
    const all = [...rows];
    // The executor waits only for the nodes that the client asks for.
    all.forEach(abandon);
    return andThen(page(call, inMemory(all)), (connection) => ({ connection }));
  }
  const guarded = guardItems(call, rows, false, (each, row) => guardObject(each, nodes, row));
  return andThen(guarded, (kept) => {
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

function withCleared({ session, info, scope }: Call, nodes: ObjectsPlan, connection: Page): Paged {
  const { concreteTypes } = session.execution;
  const rows = connection.nodes;
  const types = nodes.isAbstract
    ? new Map(rows.map((row) => [row, concreteTypes.recall(row, info)]))
    : undefined;
  return { connection, cleared: new Cleared(nodes, scope.checks, rows, types) };
}
