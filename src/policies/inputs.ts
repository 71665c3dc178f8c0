import { isPromise } from '../support/maybe-promise.js';
import { isList, isObject, reject, type Fields } from '../support/values.js';

/** Where the application names no type, a callback may read any property. */
export type Known<T> = unknown extends T ? Fields : T;

/** Request data may be left out unless its type says otherwise. */
export type RequestArgument<T> = undefined extends T ? [request?: T] : [request: T];

export type Callback = (...args: unknown[]) => unknown;

export function readCallback(value: unknown, place: string): Callback {
  return typeof value === 'function' ? (value as Callback) : reject(place, 'a function', value);
}

/** A promise is truthy and has no properties: it would count as signed in, and never as banned. */
export function assertUser(user: unknown): asserts user is Fields | null | undefined {
  if (user === null || user === undefined) return;
  if (!isObject(user) || isPromise(user) || isList(user)) {
    reject('The user', 'an object, or null for a guest', user);
  }
}

export function assertSettled(value: unknown, place: string): void {
  if (isPromise(value)) reject(place, 'awaited first', value);
}

/** An answer by truthiness. A promise and an uncalled method are truthy, but are no answer. */
export function readAnswer(answer: unknown, place: string): boolean {
  if (isPromise(answer) || typeof answer === 'function') {
    reject(`The answer of ${place}`, 'a plain value, given synchronously', answer);
  }
  return Boolean(answer);
}
