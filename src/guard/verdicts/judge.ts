import { decide, type Clause, type Verdict } from '../../ability/clause.js';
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
import { announce } from './decision.js';
import { Refusal, type DenialKind, type Tone } from './refusal.js';

/** `undefined` lets the call go on. */
export type Objection = MaybePromise<Refusal | undefined>;

export function judge(
  call: Call,
  kind: DenialKind,
  check: Check,
  record: unknown,
  clauses: readonly Clause[] = call.session.clauses(check),
): Objection {
  assertRecord(record, check.subject);
  return conclude(call, kind, check, record, decide(clauses, record));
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

/** Starts on every item at once, and gives the first objection in the items' order. */
export function firstObjection<Item>(
  items: readonly Item[],
  object: (item: Item) => Objection,
): Objection {
  return andThen(mapTogether(items, object), (refusals) => refusals.find(Boolean));
}

/** Every verdict of the guard passes through here. */
export function conclude(
  call: Call,
  kind: DenialKind,
  check: Check,
  record: object | undefined,
  verdict: MaybePromise<Verdict>,
  tone?: Tone,
): Objection {
  if (isPromise(verdict)) return later(verdict, pronounce, call, kind, check, record, tone);
  if (verdict.allowed && !call.field.runtime.isObserved) return undefined;
  return pronounce(verdict, call, kind, check, record, tone);
}

function pronounce(
  verdict: Verdict,
  call: Call,
  kind: DenialKind,
  check: Check,
  record: object | undefined,
  tone: Tone | undefined,
): Objection {
  const { action, subject, attribute } = check;
  const details = { action, subject, attribute, record, reason: verdict.rule?.reason };
  return andThen(announce(call, kind, details, verdict), () =>
    verdict.allowed ? undefined : new Refusal(kind, details, tone),
  );
}
