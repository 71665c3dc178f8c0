import { isObject, type Fields } from '../../support/values.js';
import type { Table } from '../filter/table.js';

/** `prisma.post`, as far as it is used here, so that Prisma need not be a dependency. */
export interface Delegate {
  readonly $name: string;
  /** Its client less the last extension, in the same transaction. */
  readonly $parent: unknown;
  findMany(args: Fields): PromiseLike<readonly Fields[]>;
  groupBy(args: Fields): PromiseLike<readonly Fields[]>;
  count(args: Fields): PromiseLike<number>;
}

export function isDelegate(value: unknown): value is Delegate {
  return isObject(value) && typeof value.$name === 'string' && typeof value.findMany === 'function';
}

export function delegateOf(client: unknown, { name }: Table): Delegate {
  const delegate = dig(client, propertyFor(name));
  if (isDelegate(delegate)) return delegate;
  throw new TypeError(
    `prismaSource needs a Prisma client or transaction with the model "${name}".`,
  );
}

/**
 * The clients that between them see every stored row. An extension may hide rows, as for a soft
 * delete, or be needed to see any, as for row-level security.
 */
export function everyView(client: unknown): unknown[] {
  let bare = client;
  while (dig(bare, '_extensions', 'head')) bare = dig(bare, '$parent');
  return bare === client ? [client] : [client, bare];
}

/** The fields that the client's global `omit` leaves out of the model's rows. */
export function omittedBy({ $name, $parent }: Delegate): string[] {
  const omit = dig($parent, '_globalOmit', propertyFor($name));
  return isObject(omit) ? Object.keys(omit).filter((field) => omit[field]) : [];
}

export function dig(value: unknown, ...path: string[]): unknown {
  return path.reduce((found, key) => (isObject(found) ? found[key] : undefined), value);
}

/** The results of `find` for all the keys, asking for `size` of them at a time. */
export async function findInParts<Key, Result>(
  keys: readonly Key[],
  size: number,
  find: (part: readonly Key[]) => PromiseLike<readonly Result[]>,
): Promise<Result[]> {
  const step = Math.max(Math.floor(size), 1);
  const found: (readonly Result[])[] = [];
  for (let start = 0; start < keys.length; start += step) {
    found.push(await find(keys.slice(start, start + step)));
  }
  return found.flat();
}

function propertyFor(model: string): string {
  return model.charAt(0).toLowerCase() + model.slice(1);
}
