import { defineAbility } from 'graphql-cancan/ability';
import { expect } from 'vitest';

/** An ability with one rule: `can('read', 'Post', ...limits)`. */
export const reader = (...limits) => defineAbility(({ can }) => can('read', 'Post', ...limits));

/** Whether the record matches. The conditions are tried in a `can` and a `cannot`, which must agree. */
export function matches(conditions, record, options) {
  const granted = defineAbility(({ can }) => can('read', 'Post', conditions), options);
  const withheld = defineAbility(({ can, cannot }) => {
    can('read', 'Post');
    cannot('read', 'Post', conditions);
  }, options);
  const answer = granted.can('read', 'Post', record);
  expect(withheld.can('read', 'Post', record)).toBe(!answer);
  return answer;
}

export function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

/** Unlike `toThrow(text)`, this demands the whole message. */
export function expectTypeError(work, message) {
  const error = thrownBy(work);
  expect(error).toBeInstanceOf(TypeError);
  expect(error.message).toBe(message);
}

/** The message for a check of `reader(…)` that cannot be answered. */
export const cannotCheck = (path, kind, expected) =>
  `Cannot check "${path}" for rule 1 (can read Post): it is ${kind} on the record` +
  (expected ? `, which cannot be compared with ${expected}.` : '. Load or select it.');

export class Key {
  constructor(text) {
    this.text = text;
  }

  equals(other) {
    return this.text === (other.text ?? other);
  }
}

/** Runs `work`, and gives the reasons of the rejections that it left unhandled. */
export async function unhandledDuring(work) {
  const reasons = [];
  const listener = (reason) => reasons.push(reason);
  process.on('unhandledRejection', listener);
  try {
    work();
    await new Promise(setImmediate);
  } finally {
    process.off('unhandledRejection', listener);
  }
  return reasons;
}
