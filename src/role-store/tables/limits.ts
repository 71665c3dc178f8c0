import { readName } from '../../ability/rule.js';
import { readList } from '../../support/read.js';
import { fail, isList, reject } from '../../support/values.js';

// Checked here because a database may cut a long value short, and two names would become one.
export const MAX_KEY_BYTES = 255;
export const MAX_RULE_BYTES = 65_535;
const MAX_ITEMS = 1000;
const MAX_RANK = 1_000_000;

export function assertFits(text: string, limit: number, place: string): void {
  if (text.length > limit || new TextEncoder().encode(text).length > limit) {
    fail(`${place} is longer than ${limit} bytes.`);
  }
}

/** A name or a user id that every database keeps exactly as it is. */
export function readKey(value: unknown, place: string): string {
  const key = readName(value, place);
  assertFits(key, MAX_KEY_BYTES, place);
  if (/[\0\p{Surrogate}]/u.test(key)) fail(`${place} may not hold NUL or half a surrogate pair.`);
  // Some drivers drop it as they read, and the name would come back as another.
  if (key.startsWith('\uFEFF')) fail(`${place} may not begin with a byte-order mark.`);
  return key;
}

export function readUserId(id: unknown, place: string): string {
  if (typeof id === 'string') return readKey(id, place);
  if (typeof id === 'bigint' || Number.isSafeInteger(id)) return readKey(String(id), place);
  return reject(place, 'a string, a safe integer or a bigint', id);
}

/** One item or a list of them, short enough for one statement. */
export function readItems<T>(
  items: unknown,
  place: string,
  read: (item: unknown, place: string) => T,
): T[] {
  if (!isList(items)) return [read(items, place)];
  if (items.length > MAX_ITEMS) fail(`${place} may hold at most ${MAX_ITEMS} items in one call.`);
  return readList(items, place, read);
}

export function readRank(rank: unknown): number {
  if (typeof rank === 'number' && Number.isInteger(rank) && Math.abs(rank) <= MAX_RANK) return rank;
  return fail(`rank must be an integer from -${MAX_RANK} to ${MAX_RANK}.`);
}
