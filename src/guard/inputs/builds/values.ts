// Which values an input gives its record.
import type { BuildPlan, Part } from '../../../plan/plan.js';
import { isPromise } from '../../../support/maybe-promise.js';
import { wait, type Steps } from '../../../support/steps.js';
import { isIterable, isObject, reject, type Fields } from '../../../support/values.js';
import type { Call } from '../../request/call.js';
import { isSameKey } from '../keys.js';
import type { BuildSite, Place } from '../read-input.js';
import type { Target } from './targets.js';

/** A part of the input that a request gives. */
export interface Given {
  readonly part: Part;
  readonly property: string;
  readonly value: unknown;
}

/** The parts of an object that name a property, except the key of the record. */
export function givenIn(place: Place, { key, site }: Target): Given[] {
  return place.plan.parts.flatMap((part) => {
    const { name, property } = part;
    const value = Object.hasOwn(place.given, name) ? place.given[name] : undefined;
    if (property === null || value === undefined) return [];
    if (!site) return { part, property, value };
    const isKey =
      site.name === undefined
        ? Object.hasOwn(key, property) && isSameKey(value, key[property])
        : site.holder === place && site.name === name;
    const wrapsKey =
      site.name && site.holder.given === value && Object.keys(site.holder.given).length === 1;
    return isKey || wrapsKey ? [] : { part, property, value };
  });
}

/**
 * What lies beside an input and beside each object around it, which a resolver may save too. The
 * parts of an enclosing build's input are that record's.
 */
export function givenBeside({ build, holder }: BuildSite, target: Target): Given[][] {
  const levels: Given[][] = [];
  let place: Place | undefined = holder;
  for (let inner: Place | undefined; place && !place.build; inner = place, place = place.parent) {
    const onTheWay = inner?.via?.name;
    levels.push(
      givenIn(place, target).filter(
        ({ part }) => part.name !== onTheWay && part.coordinate !== build.coordinate,
      ),
    );
  }
  return levels;
}

/** What the `values` option makes of an input. */
export function* translate(
  { field, args, context }: Call,
  build: BuildPlan,
  input: Fields,
  record: Fields | undefined,
  parent: Fields | undefined,
): Steps<Fields> {
  const { values = {} } = field.runtime.options;
  const entries: [string, unknown][] = [];
  for (const name of [build.typeName, build.coordinate]) {
    if (name === undefined || !Object.hasOwn(values, name)) continue;
    const result: unknown = yield* wait(values[name]?.(input, { record, parent, args, context }));
    if (result === undefined) continue;
    if (!isObject(result) || isIterable(result))
      return reject(`What values["${name}"] returns`, 'a plain object', result);
    for (const [property, value] of Object.entries(result))
      if (isPromise(value)) reject(`The "${property}" of values["${name}"]`, 'awaited', value);
    entries.push(...Object.entries(result).filter(([, value]) => value !== undefined));
  }
  if (entries.some(([name]) => name === '__proto__'))
    throw new TypeError(`The values of ${build.coordinate} cannot set "__proto__".`);
  return Object.fromEntries(entries);
}
