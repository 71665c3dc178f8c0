import { getNamedType, isEnumType, isLeafType, type GraphQLNamedType } from 'graphql';
import type { Clause } from '../../ability/clause.js';
import {
  propertyConditions,
  type Comparable,
  type Condition,
} from '../../ability/conditions/condition.js';
import { withPathsAsRelations } from '../../ability/foreign/paths.js';
import { concreteTypes, fieldsOf } from '../../plan/shapes.js';
import { fail, isIterable, isList, isObject, type Fields } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { delegationErrors, isStitched } from '../request/delegated.js';
import { ANY_TYPE, isChosenByClient, JOIN_KEYS } from './chosen-keys.js';

/** Any value is asked for these, to learn what kind of value it is. */
const PROBES = ['then', 'equals', 'toJSON'];

/**
 * A gateway's record holds what the client selected, under the client's aliases and cut to the
 * client's arguments. So its rules get a view on it, where reading anything of that kind fails.
 */
export function forShapedRecord(
  call: Call,
  record: Fields,
  clauses: readonly Clause[],
  isResult: boolean,
): Clause[] {
  const { info, field, parent } = call;
  const { objects, nodes } = field.plan.result ?? {};
  const names = [
    record === parent && !(isResult && field.plan.operation) && info.parentType.name,
    ...(isResult ? [objects?.typeName, nodes?.typeName] : []),
  ];
  const types = names.flatMap(
    (name) => (typeof name === 'string' && info.schema.getType(name)) || [],
  );
  // A resolver has passed it off for one of the gateway's own types, and it was selected as another.
  const isPassedOff = isStitched(info.schema) && !isShapedByType(call, record, isResult);
  // A failure upstream leaves a null, and the client may have caused it.
  const doubtsNull = !!delegationErrors(record)?.length;

  const viewOf = (
    clause: Clause,
    value: unknown,
    of: GraphQLNamedType[],
    path: string,
  ): unknown => {
    const refuse = (key: string, why: string): never =>
      fail(
        `Cannot check "${(path + key).replace(/\.$/, '')}" for ${clause.name()}: ${why}. ` +
          "A gateway's record has only what was selected, so have the gateway fetch what the rules read.",
      );
    if (value === undefined) return refuse('', 'it is undefined on the record');
    if (value instanceof Error || (value === null && doubtsNull)) return refuse('', 'it failed');
    if (isList(value)) return value.map((item) => viewOf(clause, item, of, path));
    if (typeof value === 'string') return asSpeltBy(clause, value, of);
    if (!isObject(value) || isIterable(value) || of.some(isLeafType)) return value;
    const members = of.flatMap((type) => concreteTypes(info.schema, type));
    if (members.length === 0 && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? {}))
      return value;

    const isChosen = (key: string): boolean =>
      isPassedOff
        ? isChosenByClient(call, ANY_TYPE, key)
        : members.some(({ name }) => isChosenByClient(call, name, key));
    const read = (key: string | symbol): unknown => {
      if (typeof key === 'symbol' || key in Object.prototype) return Reflect.get({}, key);
      const inner = members.flatMap((type) => getNamedType(fieldsOf(type)[key]?.type) ?? []);
      if (PROBES.includes(key) && inner.length === 0) return undefined;
      // What is no field of this type was selected on another.
      if (isChosen(key) || (inner.length === 0 && isChosenByClient(call, ANY_TYPE, key)))
        refuse(key, 'the request gives it an alias, arguments or a directive');
      return viewOf(clause, value[key], inner, `${path}${key}.`);
    };
    // The type's name decides which checks apply.
    if (isChosen('__typename')) read('__typename');
    // With a forged key, the gateway would add another record's fields to this one.
    if (isChosen(JOIN_KEYS))
      refuse('*', 'the request gives a merge key an alias, arguments or a directive');
    return new Proxy(
      {},
      {
        get: (_, key) => read(key),
        has: (_, key) => read(key) !== undefined,
        getOwnPropertyDescriptor: (_, key) => ({ value: read(key), configurable: true }),
        ownKeys: () => refuse('*', 'it lists the properties'),
      },
    );
  };

  return clauses.map((clause) => ({
    ...clause,
    matches: () => clause.matches(viewOf(clause, record, types, '') as Fields),
  }));
}

/** A service answers with an enum value's name, which a rule for its internal value would miss. */
function asSpeltBy({ condition }: Clause, text: string, types: GraphQLNamedType[]): unknown {
  const internal: unknown = types.find(isEnumType)?.getValue(text)?.value ?? text;
  const isMeant =
    internal !== text &&
    valuesIn(withPathsAsRelations(condition)).some((each) => each === internal);
  return isMeant ? internal : text;
}

function valuesIn(condition: Condition): Comparable[] {
  return propertyConditions(condition).flatMap((part) => {
    if (part.kind === 'relation') return valuesIn(part.condition);
    return 'values' in part ? part.values : [part.value];
  });
}

export function isShaped(call: Call, record: object, isResult: boolean): boolean {
  const isNoted = !!call.session.execution.delegated?.has(record);
  return isShapedByType(call, record, isResult) || isNoted || !!delegationErrors(record);
}

/** A record may be both the parent and the result, as a delegated subscription's event is. */
function isShapedByType({ field, parent }: Call, record: object, isResult: boolean): boolean {
  return (record === parent && field.hasDelegatedParent) || (isResult && field.hasDelegatedResult);
}
