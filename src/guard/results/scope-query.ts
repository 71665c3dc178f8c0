import {
  ALWAYS,
  and,
  named,
  NEVER,
  not,
  or,
  type Condition,
} from '../../ability/conditions/condition.js';
import type { Check, ObjectsPlan } from '../../plan/plan.js';
import type { SourceQuery } from '../../source/source.js';
import { unique } from '../../support/collections.js';
import { mapTogether } from '../../support/maybe-promise.js';
import type { Call } from '../request/call.js';
import { announce } from '../verdicts/decision.js';
import type { FoundQuery } from './find-query.js';
import { overRelations } from './relation-paths.js';
import { RelationQuery } from './relation-query.js';

type Rows = Pick<SourceQuery, 'rows' | 'count'>;

export interface ScopedQuery {
  readonly query: Rows;
  readonly isPartial: boolean;
  readonly isNarrowed: boolean;
  /**
   * `cleared`: its rows need only `clearRows`. `unverified`: it may be paged as it is, and its rows
   * are checked like any others. `tooWide`: it holds denied rows, to be dropped before paging.
   */
  readonly rows: 'cleared' | 'unverified' | 'tooWide';
}

/** The parents that share a query, and have the same checks, share the work of scoping it too. */
export async function scopeQuery(
  call: Call,
  objects: ObjectsPlan,
  found: FoundQuery,
): Promise<ScopedQuery> {
  const { scope, session, field } = call;
  if (field.runtime.isObserved) await announceScope(call, objects);
  const whole = found instanceof RelationQuery ? found.whole : found;
  const narrowed = (): ReturnType<typeof narrow> => narrow(call, objects, whole);
  const { query, rows } = await (found === whole
    ? narrowed()
    : session.batcher.share(whole, [scope.checks, scope.keepsPositions], narrowed));
  const own = found instanceof RelationQuery ? found.of(query) : query;
  const { isPartial } = whole;
  return {
    query: isPartial ? asPartial(call, own) : own,
    rows,
    isPartial,
    isNarrowed: query !== whole,
  };
}

/** A predicate does not say what it reads, so it must not be asked about such rows as they are. */
export function asPartial({ session: { execution } }: Call, query: Rows): Rows {
  return {
    count: () => query.count(),
    async rows(window) {
      const rows = await query.rows(window);
      for (const row of rows) (execution.partialRows ??= new WeakSet()).add(row);
      return rows;
    },
  };
}

/** The checks that become the query's filter. */
function filteringChecks({ scope, session }: Call, objects: ObjectsPlan): Check[] {
  const checks = scope.keepsPositions ? [] : unique([...objects.sharedChecks, ...scope.checks]);
  return checks.filter(({ subject }) => session.enforces(subject));
}

async function announceScope(call: Call, objects: ObjectsPlan): Promise<void> {
  for (const check of filteringChecks(call, objects)) {
    const allowed = (await call.session.scope(check)).kind !== 'never';
    await announce(call, 'object', check, { allowed, rule: undefined }, true);
  }
}

async function narrow(
  call: Call,
  objects: ObjectsPlan,
  query: SourceQuery,
): Promise<{ query: SourceQuery; rows: ScopedQuery['rows'] }> {
  const { scope, session, field } = call;
  const checks = filteringChecks(call, objects);
  const isParticular = (check: Check): boolean =>
    session.enforces(check.subject) && !checks.includes(check);
  const [particular] = [...objects.checks].find(([, each]) => each.some(isParticular)) ?? [];
  if (scope.keepsPositions || (checks.length === 0 && !particular))
    return { query, rows: 'unverified' };

  const leftOver = particular
    ? [`the check on ${particular}, which is not on every ${objects.typeName}`]
    : [];
  const permitted = and(await mapTogether(checks, (check) => session.scope(check)));
  const restated = session.authority.isNative
    ? undefined
    : await overRelations(permitted, query, (property) =>
        objects.subjects.some((each) =>
          field.runtime.sources.get(each)?.relationKeys(property, call.context),
        ),
      );
  const widened = withoutPredicates(restated ?? permitted, true, 'a predicate', leftOver);

  const [obstacle] = leftOver;
  if (obstacle && (query.isLimited || query.isPartial)) {
    const [flaw, fix] = query.isLimited
      ? ['has a limit or an offset', 'remove that']
      : ['may not select every column', 'select them all'];
    throw new TypeError(
      `Cannot scope the query of ${field.plan.coordinate}: ${obstacle} cannot become SQL, and the query ${flaw}, ` +
        `so its rows cannot be filtered afterwards. Write the rule with conditions, or ${fix}.`,
    );
  }
  // CASL would misjudge rows that come without the relations that the database has read.
  const rows = obstacle
    ? 'tooWide'
    : session.authority.isNative || restated
      ? 'cleared'
      : 'unverified';
  return { query: await query.where(widened), rows };
}

/** A condition that selects at least the same records. The rules that it leaves out go to `leftOver`. */
function withoutPredicates(
  condition: Condition,
  isPositive: boolean,
  rule: string,
  leftOver: string[],
): Condition {
  switch (condition.kind) {
    case 'predicate':
      leftOver.push(rule);
      return isPositive ? ALWAYS : NEVER;
    case 'rule':
      return named(
        condition.name,
        withoutPredicates(condition.condition, isPositive, condition.name, leftOver),
      );
    case 'not':
      return not(withoutPredicates(condition.condition, !isPositive, rule, leftOver));
    case 'and':
    case 'or':
      return (condition.kind === 'and' ? and : or)(
        condition.conditions.map((part) => withoutPredicates(part, isPositive, rule, leftOver)),
      );
    default:
      return condition;
  }
}
