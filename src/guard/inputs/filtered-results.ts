// Dropping the rows that fail a filter's check hides their values only if nothing else in the
// response was worked out from them. Each refusal here depends on the request alone, not on the rows.
import { obstacleTo, type Obstacle, type Returned } from '../../plan/filter-obstacles.js';
import type { Check } from '../../plan/plan.js';
import { abandon, andThen, findInTurn } from '../../support/maybe-promise.js';
import { wait, type Steps } from '../../support/steps.js';
import { isIterable, isList } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { findQuery } from '../results/find-query.js';
import { fieldsWithin } from '../request/selections.js';
import { judgeForAll, type Objection } from '../verdicts/judge.js';
import { Refusal } from '../verdicts/refusal.js';

const REMEDIES: Record<Obstacle | 'indirect', string> = {
  indirect:
    'this input may be about records that are not checked. Use it directly on the rows that a query field returns, or under and, or and not.',
  positions:
    'the positions in its result would show which others match. Return one list that drops denied items.',
  one: 'it may pick one of the others. Give a key such as id, return a list, or return a query from the resolver.',
  limit:
    'its resolver counts the others towards its limit. Return a query from the resolver, or every row for a connection.',
  finished:
    'its counts and cursors come from the others too. Select only the nodes, or return a query or every row from the resolver.',
};

export function requireOfAll(call: Call, check: Check, why: keyof typeof REMEDIES): Objection {
  const { coordinate } = call.field.plan;
  return andThen(judgeForAll(call, 'argument', check), (refusal) => {
    if (refusal?.tone !== 'needsRecord') return refusal;
    const remedy = `on ${coordinate} ${REMEDIES[why]} If the resolver scopes it, add manual: true.`;
    return new Refusal(refusal.kind, refusal.details, refusal.tone, remedy);
  });
}

/** Before the resolver, for what it could not mend whatever it returned. */
export function refuseHopelessFilters(call: Call): Objection {
  const { runtime, plan } = call.field;
  const subjects = (plan.result?.nodes ?? plan.result?.objects)?.subjects ?? [];
  return refuseFilters(call, subjects.some((each) => runtime.sources.has(each)) ? 'query' : 'rows');
}

/** `guard` checks the resolver's value. */
export function* guardFiltered(call: Call, value: unknown, guard: () => unknown): Steps<unknown> {
  const { result, operation } = call.field.plan;
  const refusal = yield* wait(refuseFilters(call, kindOf(call, value)));
  if (refusal) {
    if (isList(value)) value.forEach(abandon);
    return refusal;
  }
  const outcome = yield* wait(guard());
  if (!(outcome instanceof Refusal) || result?.nodes || operation === 'subscription')
    return outcome;
  // An error or a handler would tell a denied row that matches from no row.
  for (const { action, subject, attribute } of call.filters ?? []) {
    const forAll = yield* wait(call.session.authority.forAll(action, subject, attribute));
    if (!forAll.allowed) return null;
  }
  return outcome;
}

function refuseFilters(call: Call, returned: Returned): Objection {
  const obstacle = obstacleTo(call.field.plan, call.args, returned);
  if (!obstacle) return undefined;
  const checks = call.filters ?? [];
  call.filters = undefined;
  return findInTurn(checks, (check) => requireOfAll(call, check, obstacle));
}

function kindOf(call: Call, value: unknown): Returned {
  const { result } = call.field.plan;
  if (!result) return 'rows';
  if (result.shape !== 'edges' && findQuery(call, result.nodes ?? result.objects, value))
    return 'query';
  if (result.shape === 'objects') return 'rows';
  if (result.shape === 'connection' && isIterable(value) && !('edges' in value)) return 'rows';

  const { info } = call;
  const selected = fieldsWithin(info, info.fieldNodes);
  const edges = selected.filter(({ name }) => name.value === 'edges');
  const all = [...selected, ...fieldsWithin(info, edges)];
  const hasOnlyNodes = all.every(({ name }) => /^(edges|nodes?|__typename)$/.test(name.value));
  return hasOnlyNodes ? 'nodes' : 'finished';
}
