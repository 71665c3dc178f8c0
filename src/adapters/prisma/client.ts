import { isObject, type Fields } from '../../support/values.js';
import type { Table } from '../filter/table.js';

/** `prisma.post`, as far as it is used here, so that Prisma need not be a dependency. */
export interface Delegate {
  readonly $name: string;
  findMany(args: Fields): PromiseLike<readonly Fields[]>;
  groupBy(args: Fields): PromiseLike<readonly Fields[]>;
  count(args: Fields): PromiseLike<number>;
}

export function isDelegate(value: unknown): value is Delegate {
  return isObject(value) && typeof value.$name === 'string' && typeof value.findMany === 'function';
}

export function delegateOf(client: unknown, { name }: Table): Delegate {
  const property = name.charAt(0).toLowerCase() + name.slice(1);
  const delegate = isObject(client) ? client[property] : undefined;
  if (isDelegate(delegate)) return delegate;
  throw new TypeError(
    `prismaSource needs a Prisma client or transaction with the model "${name}".`,
  );
}

/** The rows that `find` gives for all the keys, asking for `size` of them at a time. */
export async function findInParts<Key>(
  keys: readonly Key[],
  size: number,
  find: (part: readonly Key[]) => PromiseLike<readonly Fields[]>,
): Promise<Fields[]> {
  const step = Math.max(Math.floor(size), 1);
  const found: (readonly Fields[])[] = [];
  for (let start = 0; start < keys.length; start += step) {
    found.push(await find(keys.slice(start, start + step)));
  }
  return found.flat();
}
