import { isObject, type Fields } from '../../ability/values.js';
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
