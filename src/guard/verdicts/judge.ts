import { decide, NO_MATCH, type Clause, type Verdict } from '../../ability/clause.js';
import type { Check } from '../../plan/plan.js';
import {
  andThen,
  findInTurn,
  isPromise,
  later,
  mapTogether,
  type MaybePromise,
} from '../../support/maybe-promise.js';
import { assertRecord } from '../../support/values.js';
import type { Call } from '../request/call.js';
import type { DenialKind } from '../request/listeners.js';
import { announce } from './decision.js';
import { Refusal, type Tone } from './refusal.js';

/** `undefined` lets the call go on. */
export type Objection = MaybePromise<Refusal | undefined>;

/** `clauses` take the place of the ability's own for this check. */
export function judge(
  call: Call,
  kind: DenialKind,
  check: Check,
  record: unknown,
  clauses?: () => readonly Clause[],
): Objection {
  assertRecord(record, check.subject);
  const verdict = decide(clauses ? clauses() : call.session.clauses(check), record);
  return conclude(verdict, call, kind, check, record);
}

export function judgeInTurn(
  call: Call,
  kind: DenialKind,
  checks: readonly Check[],
  record: unknown,
): Objection {
  return findInTurn(checks, judgeOne, call, kind, record);
}

function judgeOne(check: Check, call: Call, kind: DenialKind, record: unknown): Objection {
  return judge(call, kind, check, record);
}

/** A first look, where each record will be judged later. */
export function judgeForSome(call: Call, kind: DenialKind, check: Check): Objection {
  const { action, subject, attribute } = check;
  return conclude(call.session.authority.forSome(action, subject, attribute), call, kind, check);
}

/** For a check that no record will be at hand for. */
export function judgeForAll(call: Call, kind: DenialKind, check: Check): Objection {
  const { action, subject, attribute } = check;
  const { authority } = call.session;
  return andThen(authority.forAll(action, subject, attribute), (forAll) =>
    andThen(forAll.allowed ? undefined : authority.forSome(action, subject, attribute), (forSome) =>
      conclude(forAll, call, kind, check, undefined, forSome?.allowed ? 'needsRecord' : undefined),
    ),
  );
}

/** For a record that is not there, whatever the rules say. */
export function refuse(call: Call, kind: DenialKind, check: Check): Objection {
  return conclude(NO_MATCH, call, kind, check);
}

/** Starts on every item at once, and gives the first objection in the items' order. */
export function firstObjection<Item>(
  items: readonly Item[],
  object: (item: Item) => Objection,
): Objection {
  return andThen(mapTogether(items, object), (refusals) => refusals.find(Boolean));
}

/** Every verdict of the guard passes through here. */
function conclude(
  verdict: MaybePromise<Verdict>,
  call: Call,
  kind: DenialKind,
  check: Check,
  record?: object,
  tone?: Tone,
): Objection {
  if (isPromise(verdict)) return later(verdict, conclude, call, kind, check, record, tone);
  if (verdict.allowed && !call.field.runtime.isObserved) return undefined;
  const { action, subject, attribute } = check;
  const details = { action, subject, attribute, record, reason: verdict.rule?.reason };
  const refusal = verdict.allowed ? undefined : new Refusal(kind, details, tone);
  const heard = announce(call, kind, details, verdict);
  return isPromise(heard) ? later(heard, (_, result) => result, refusal) : refusal;
}
