import type { ObjectsPlan } from '../../plan/plan.js';
import { abandon } from '../../support/maybe-promise.js';
import { wait, type Steps } from '../../support/steps.js';
import { isIterable } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { handDown } from '../request/hand-down.js';
import type { Cleared } from '../request/scope.js';
import { checkObject, clearRows, guardObject, typeOf } from './check-object.js';
import { isCheckedConnection, resolvesOwnEdges } from './checked-connection.js';
import { isAsyncIterable } from './filter-stream.js';
import { findQuery } from './find-query.js';
import { guardItems } from './lists.js';
import { page, type Page, type Pageable } from './paging.js';
import { scopeQuery } from './scope-query.js';

interface Paged {
  readonly connection: unknown;
  readonly cleared?: Cleared;
}

/** Pages an array or a query. A finished connection is filtered later, by its `edges` and `nodes`. */
export function* guardConnection(
  call: Call,
  objects: ObjectsPlan,
  nodes: ObjectsPlan,
  value: unknown,
): Steps<unknown> {
  const { connection, cleared } = yield* toConnection(call, nodes, value);
  const typeName = yield* wait(typeOf(call, objects, connection));
  const refusal = yield* wait(checkObject(call, objects, typeName, connection, []));
  if (refusal) return refusal;
  handDown(call, cleared);
  return connection;
}

function* toConnection(call: Call, nodes: ObjectsPlan, value: unknown): Steps<Paged> {
  const unscoped = findQuery(call, nodes, value);
  if (!unscoped && resolvesOwnEdges(call) && !isCheckedConnection(call))
    return { connection: value };
  if (isAsyncIterable(value) && !isIterable(value)) {
    throw new TypeError(
      `${call.field.plan.coordinate} cannot page a stream. Return an array, a query or a connection.`,
    );
  }
  if (!unscoped) {
    const isRows = isIterable(value) && !('edges' in value);
    return isRows ? yield* pageRows(call, nodes, value) : { connection: value };
  }
  const { query, rows } = yield* wait(scopeQuery(call, nodes, unscoped));
  if (rows === 'tooWide') return yield* pageRows(call, nodes, yield* wait(query.rows()));
  const connection = yield* page(call, query);
  // The fields that read the count are resolved after the commit.
  if (call.session.isTransaction) yield* wait(connection.totalCount);
  if (rows !== 'cleared') return { connection };
  yield* wait(clearRows(call, nodes, connection.nodes));
  return withCleared(call, nodes, connection);
}

function* pageRows(call: Call, nodes: ObjectsPlan, rows: Iterable<unknown>): Steps<Paged> {
  if (call.scope.keepsPositions) {
    const all = [...rows];
    // The executor waits only for the nodes that the client asks for.
    all.forEach(abandon);
    return { connection: yield* page(call, inMemory(all)) };
  }
  const kept = yield* wait(
    guardItems(call, rows, false, (each, row) => guardObject(each, nodes, row)),
  );
  // Such a row is neither permitted nor denied, so it can be neither counted nor left out.
  const failure = kept.find((row) => row instanceof Error);
  if (failure) throw failure;
  return withCleared(call, nodes, yield* page(call, inMemory(kept)));
}

function inMemory(rows: readonly unknown[]): Pageable {
  return {
    rows: ({ offset, limit }) => rows.slice(offset, offset + limit),
    count: () => rows.length,
  };
}

function withCleared({ session, info }: Call, nodes: ObjectsPlan, connection: Page): Paged {
  const { concreteTypes } = session.execution;
  const rows = new Map(connection.nodes.map((row) => [row, concreteTypes.recall(row, info)]));
  return { connection, cleared: { as: nodes, rows } };
}
