import { hasMethod, rankOf } from './forms.js';

export function hasEquals(value: unknown): value is { equals: (other: unknown) => unknown } {
  return hasMethod(value, 'equals');
}

/**
 * What the `equals()` of an object with no known form says; `undefined` if it cannot say. Its "no"
 * counts only for a kind of value that it says "yes" to: itself, its text or one of its properties.
 */
export function askEquals(own: unknown, other: unknown): boolean | undefined {
  if (!hasEquals(own) || rankOf(own) >= 0) return undefined;
  const isAlike = (sample: unknown): boolean =>
    hasEquals(sample) === hasEquals(other) && sample?.constructor === other?.constructor;
  try {
    const answer = own.equals(other);
    if (answer !== false) return answer === true || undefined;
    if (hasEquals(other) && other.equals === own.equals) return false;
    const text = (own as { toString(): string }).toString();
    const samples: unknown[] = [own, text, own.valueOf(), ...Object.values(own)];
    return samples.some((each) => isAlike(each) && own.equals(each) === true) ? false : undefined;
  } catch {
    return undefined;
  }
}
