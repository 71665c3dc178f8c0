import { decide, NO_MATCH, type Clause, type Verdict } from '../../ability/clause.js';
import type { Check } from '../../plan/plan.js';
import {
  andThen,
  attempt,
  findInTurn,
  isPromise,
  later,
  mapTogether,
  type MaybePromise,
} from '../../support/maybe-promise.js';
import { assertRecord, isObject } from '../../support/values.js';
import type { Call } from '../request/call.js';
import type { DenialKind } from '../request/listeners.js';
import { forShapedRecord, isShaped } from './client-shaped.js';
import { announce, type Finding } from './decision.js';
import { Refusal } from './refusal.js';

/** `undefined` lets the call go on. */
export type Objection = MaybePromise<Refusal | undefined>;

type Clauses = () => readonly Clause[];

/** `clauses` take the place of the ability's own for this check. */
export function judge(
  call: Call,
  kind: DenialKind,
  check: Check,
  record: unknown,
  clauses?: Clauses,
): Objection {
  return ask(onRecord, call, kind, check, record, clauses);
}

export function judgeInTurn(
  call: Call,
  kind: DenialKind,
  checks: readonly Check[],
  record: unknown,
): Objection {
  const only = checks.length === 1 ? checks[0] : undefined;
  return only ? judge(call, kind, only, record) : findInTurn(checks, judgeOne, call, kind, record);
}

function judgeOne(check: Check, call: Call, kind: DenialKind, record: unknown): Objection {
  return judge(call, kind, check, record);
}

/** A first look, where each record will be judged later. */
export function judgeForSome(call: Call, kind: DenialKind, check: Check): Objection {
  return ask(forSome, call, kind, check);
}

/** For a check that no record will be at hand for. */
export function judgeForAll(call: Call, kind: DenialKind, check: Check): Objection {
  return ask(forAll, call, kind, check);
}

/** For a record that is not there, whatever the rules say. */
export function refuse(call: Call, kind: DenialKind, check: Check): Objection {
  return conclude(NO_MATCH, call, kind, check, undefined, true);
}

/** Starts on every item at once, and gives the first objection in the items' order. */
export function firstObjection<Item>(
  items: readonly Item[],
  object: (item: Item) => Objection,
): Objection {
  return andThen(mapTogether(items, object), (refusals) => refusals.find(Boolean));
}

type Question = typeof onRecord;

/** The verdict alone: nobody is told of it. */
export function onRecord(
  call: Call,
  kind: DenialKind,
  check: Check,
  record: unknown,
  given?: Clauses,
): MaybePromise<Finding> {
  assertRecord(record, check.subject);
  const clauses = given ? given() : call.session.clauses(check);
  const isOutput = kind === 'object' || kind === 'field' || record === call.parent;
  const isResult = kind === 'object' || record !== call.parent;
  const isOfGateway = isOutput && isShaped(call, record, isResult);
  return decide(isOfGateway ? forShapedRecord(call, record, clauses, isResult) : clauses, record);
}

export function forSome({ session }: Call, _: DenialKind, check: Check): MaybePromise<Verdict> {
  return session.authority.forSome(check.action, check.subject, check.attribute);
}

function forAll(call: Call, kind: DenialKind, check: Check): MaybePromise<Finding> {
  const { action, subject, attribute } = check;
  return andThen(call.session.authority.forAll(action, subject, attribute), (all) =>
    all.allowed
      ? all
      : andThen(forSome(call, kind, check), ({ allowed }) =>
          allowed ? { ...all, tone: 'needsRecord' as const } : all,
        ),
  );
}

/** A check that only reports must not fail the request either, so what it throws is its finding. */
function ask(
  question: Question,
  call: Call,
  kind: DenialKind,
  check: Check,
  record?: unknown,
  clauses?: Clauses,
): Objection {
  const enforced = call.session.enforces(check.subject);
  const finding = enforced
    ? question(call, kind, check, record, clauses)
    : findingOrError(question, call, kind, check, record, clauses);
  return conclude(finding, call, kind, check, record, enforced);
}

function findingOrError(question: Question, ...args: Parameters<Question>): MaybePromise<Finding> {
  return attempt(
    () => question(...args),
    (error) => ({ ...NO_MATCH, error }),
  );
}

/** Every verdict of the guard passes through here. */
function conclude(
  finding: MaybePromise<Finding>,
  call: Call,
  kind: DenialKind,
  check: Check,
  judged: unknown,
  enforced: boolean,
): Objection {
  if (isPromise(finding)) return later(finding, conclude, call, kind, check, judged, enforced);
  if (finding.allowed && !call.field.runtime.isObserved) return undefined;
  const { action, subject, attribute } = check;
  const record = isObject(judged) ? judged : undefined;
  const details = { action, subject, attribute, record, reason: finding.rule?.reason };
  const refusal =
    enforced && !finding.allowed ? new Refusal(kind, details, finding.tone) : undefined;
  const heard = announce(call, kind, details, finding, enforced);
  return isPromise(heard) ? later(heard, (_, result) => result, refusal) : refusal;
}
