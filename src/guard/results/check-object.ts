import { assertAbstractType, isObjectType } from 'graphql';
import type { Check, ObjectsPlan } from '../../plan/plan.js';
import { unique } from '../../support/collections.js';
import { andThen, isPromise, later, type MaybePromise } from '../../support/maybe-promise.js';
import type { Call } from '../request/call.js';
import { assertNothingUnlisted } from '../verdicts/attribute-rules.js';
import { judgeInTurn, type Objection } from '../verdicts/judge.js';
import type { Refusal } from '../verdicts/refusal.js';

/** The concrete type of a value. It throws rather than leave a value with no type unchecked. */
export function typeOf(call: Call, objects: ObjectsPlan, value: unknown): MaybePromise<string> {
  return andThen(memberTypeOf(call, objects, value), (typeName) => {
    if (typeName) return typeName;
    throw new TypeError(
      `${call.field.plan.coordinate} gave an object whose type is not a ${objects.typeName}. Check its __typename, or the resolveType.`,
    );
  });
}

/** `undefined` for an object of a type that does not belong to the interface or union. */
export function memberTypeOf(
  call: Call,
  { typeName: abstractName, isAbstract }: ObjectsPlan,
  value: unknown,
): MaybePromise<string | undefined> {
  if (!isAbstract) return abstractName;
  const { context, info, field } = call;
  const type = assertAbstractType(info.schema.getType(abstractName));
  const resolveType = field.runtime.typeResolvers.get(abstractName);

  return andThen(resolveType?.(value, context, info, type), (typeName) => {
    const found =
      typeName && field.runtime.plan.types.has(typeName) && info.schema.getType(typeName);
    if (isObjectType(found)) return info.schema.isSubType(type, found) ? found.name : undefined;
    throw new TypeError(
      `${field.plan.coordinate} cannot tell which object type this ${abstractName} is. ` +
        'Give it a __typename, or the types a resolveType or isTypeOf.',
    );
  });
}

/** The checks of an object's own type, then `extra`. */
export function checkObject(
  call: Call,
  objects: ObjectsPlan,
  typeName: string,
  value: unknown,
  extra: readonly Check[],
): Objection {
  const own = objects.checks.get(typeName) ?? [];
  const checks = extra.length === 0 ? own : [...new Set([...own, ...extra])];
  const refusal = judgeInTurn(call, 'object', checks, value);
  const unlisted = call.field.runtime.unlistedRules.get(typeName);
  if (!unlisted) return refusal;
  return isPromise(refusal)
    ? later(refusal, orUnlisted, call, unlisted, value)
    : orUnlisted(refusal, call, unlisted, value);
}

function orUnlisted(
  refusal: Refusal | undefined,
  ...rest: Parameters<typeof assertNothingUnlisted>
): Objection {
  return refusal ?? assertNothingUnlisted(...rest);
}

function asksNothing(objects: ObjectsPlan, extra: readonly Check[]): boolean {
  return objects.checks.size === 0 && extra.length === 0;
}

/** The object itself, or a `Refusal`. */
export function guardObject(
  call: Call,
  objects: ObjectsPlan,
  value: unknown,
): MaybePromise<unknown> {
  const { session, scope, info } = call;
  if (asksNothing(objects, scope.checks)) return value;
  if (scope.cleared?.covers(value, objects, scope.checks)) {
    const typeName = scope.cleared.types?.get(value);
    if (typeName) session.execution.concreteTypes.remember(value, info, typeName);
    return value;
  }
  if (objects.isAbstract) return guardAbstract(call, objects, value);
  const refusal = checkObject(call, objects, objects.typeName, value, scope.checks);
  return isPromise(refusal) ? later(refusal, orValue, value) : orValue(refusal, value);
}

function orValue(refusal: Refusal | undefined, value: unknown): unknown {
  return refusal ?? value;
}

function guardAbstract(call: Call, objects: ObjectsPlan, value: unknown): MaybePromise<unknown> {
  return andThen(typeOf(call, objects, value), (typeName) =>
    andThen(checkObject(call, objects, typeName, value, call.scope.checks), (refusal) => {
      if (!refusal) call.session.execution.concreteTypes.remember(value, call.info, typeName);
      return refusal ?? value;
    }),
  );
}

/** What a scope leaves to do on its rows: the checks that only report, and `attributeRules`. */
export function clearRows(
  call: Call,
  objects: ObjectsPlan,
  rows: readonly unknown[],
): Promise<unknown> | undefined {
  const { session, scope, field } = call;
  const { options, unlistedRules } = field.runtime;
  if (!options.reportOnly && unlistedRules.size === 0) return undefined;
  const clear = async (row: unknown): Promise<void> => {
    const typeName = await typeOf(call, objects, row);
    const checks = unique([...(objects.checks.get(typeName) ?? []), ...scope.checks]);
    await judgeInTurn(
      call,
      'object',
      checks.filter(({ subject }) => !session.enforces(subject)),
      row,
    );
    await assertNothingUnlisted(call, unlistedRules.get(typeName) ?? [], row);
    if (objects.isAbstract) session.execution.concreteTypes.remember(row, call.info, typeName);
  };
  return Promise.all(rows.map(clear));
}
