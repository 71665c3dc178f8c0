import type { ObjectsPlan } from '../../plan/plan.js';
import { andThen } from '../../support/maybe-promise.js';
import type { Call } from '../request/call.js';
import { Refusal } from '../verdicts/refusal.js';
import { clearRows, guardObject } from './check-object.js';
import type { FoundQuery } from './find-query.js';
import { guardItems } from './lists.js';
import { scopeQuery } from './scope-query.js';

const FIRST_ROW = Object.freeze({ offset: 0, limit: 1 });

export async function permittedRows(
  call: Call,
  objects: ObjectsPlan,
  query: FoundQuery,
  hasNonNullItems: boolean,
): Promise<readonly unknown[]> {
  const scoped = await scopeQuery(call, objects, query);
  const rows = await scoped.query.rows();
  if (scoped.rows !== 'cleared')
    return guardItems(call, rows, hasNonNullItems, (each, row) => guardObject(each, objects, row));
  return andThen(clearRows(call, objects, rows), () => rows);
}

/** For a field of one object. A query that has rows, but none that is permitted, is a denial. */
export async function firstPermittedRow(
  call: Call,
  objects: ObjectsPlan,
  query: FoundQuery,
): Promise<unknown> {
  const guard = (each: Call, row: unknown): unknown => guardObject(each, objects, row);
  const scoped = await scopeQuery(call, objects, query);
  const [row] =
    scoped.rows === 'tooWide'
      ? await guardItems(call, await scoped.query.rows(), false, guard)
      : await scoped.query.rows(FIRST_ROW);
  if (row && scoped.rows === 'cleared') await clearRows(call, objects, [row]);
  if (row) return scoped.rows === 'unverified' ? guard(call, row) : row;

  const [denied] = scoped.isNarrowed ? await query.rows(FIRST_ROW) : [];
  if (!denied) return null;
  // Judging it again only finds the reason, and only a whole row can be judged.
  const check = [...objects.sharedChecks, ...call.scope.checks].find(({ subject }) =>
    call.session.enforces(subject),
  );
  const judged = check && scoped.isPartial ? undefined : await guard(call, denied);
  if (judged instanceof Refusal) return judged;
  return check ? new Refusal('object', { ...check, record: denied }) : null;
}
