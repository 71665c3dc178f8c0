import type { Window } from '../../source/source.js';
import { andThen, type MaybePromise } from '../../support/maybe-promise.js';
import type { Fields } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { badInput } from '../verdicts/denial.js';

/** An array or a query. */
export interface Pageable {
  rows(window: Window): MaybePromise<readonly unknown[]>;
  count(): MaybePromise<number>;
}

/** `first` and `last`. They are read before the resolver runs, so that a bad one costs nothing. */
export function readPageSizes({ args, field }: Call): (number | undefined)[] {
  const { maxPageSize } = field.runtime;
  return ['first', 'last'].map((name) => {
    const size = args[name] ?? undefined;
    if (size === undefined) return undefined;
    if (typeof size === 'number' && Number.isInteger(size) && size >= 0 && size <= maxPageSize)
      return size;
    throw badInput(
      `${field.plan.coordinate}(${name}:) must be a whole number from 0 to ${maxPageSize}.`,
    );
  });
}

/** Cursors count permitted rows only, so they say nothing of the others. */
export function page(call: Call, pageable: Pageable): MaybePromise<Page> {
  const [first, last] = readPageSizes(call);
  const after = readCursor(call, 'after');
  const before = readCursor(call, 'before') ?? Infinity;
  const size = first ?? (last === undefined ? call.field.runtime.maxPageSize : Infinity);
  const from = after === undefined ? 0 : after + 1;
  let total: MaybePromise<number> | undefined;
  const count = (): MaybePromise<number> => (total ??= pageable.count());

  const pageUntil = (limit: number): MaybePromise<Page> => {
    const end = Math.max(from, Math.min(before, from + size, limit));
    const start = last === undefined ? from : Math.max(from, end - last);
    // One row more tells whether there is a next page, without a count.
    return andThen(pageable.rows({ offset: start, limit: end - start + 1 }), (rows) => {
      // Counting back from a place past the last row gives a short page.
      const isShort = total === undefined && start !== from && rows.length < end - start;
      return isShort
        ? andThen(count(), pageUntil)
        : new Page({ start, size: end - start, rows }, count);
    });
  };
  return Math.min(before, size) < Infinity ? pageUntil(Infinity) : andThen(count(), pageUntil);
}

interface Fetched {
  readonly start: number;
  readonly size: number;
  readonly rows: readonly unknown[];
}

// Not a private field, which middleware could not read through a proxy of the page.
const COUNT = Symbol('count');

export class Page {
  readonly edges: readonly { readonly node: unknown; readonly cursor: string }[];
  readonly nodes: readonly unknown[];
  readonly pageInfo: Fields;
  readonly [COUNT]: Pageable['count'];

  constructor({ start, size, rows }: Fetched, count: Pageable['count']) {
    const nodes = rows.slice(0, size);
    this.edges = nodes.map((node, index) => ({ node, cursor: cursorAt(start + index) }));
    this.nodes = nodes;
    this.pageInfo = {
      hasPreviousPage: start > 0,
      hasNextPage: rows.length > nodes.length,
      startCursor: this.edges[0]?.cursor ?? null,
      endCursor: this.edges.at(-1)?.cursor ?? null,
    };
    this[COUNT] = count;
  }

  /** A getter, so that only a field that reads it runs the count. */
  get totalCount(): MaybePromise<number> {
    return this[COUNT]();
  }
}

/** Those of the first pages, which nearly every request asks for. */
const FIRST_CURSORS = new Array<string | undefined>(1000);

function cursorAt(offset: number): string {
  const cursor = FIRST_CURSORS[offset] ?? btoa(`offset:${offset}`);
  if (offset < FIRST_CURSORS.length) FIRST_CURSORS[offset] = cursor;
  return cursor;
}

function readCursor({ args, field }: Call, name: 'after' | 'before'): number | undefined {
  const cursor = args[name] ?? undefined;
  if (cursor === undefined) return undefined;
  const offset = typeof cursor === 'string' && /^offset:(\d{1,9})$/.exec(decode(cursor))?.[1];
  if (offset) return Number(offset);
  throw badInput(
    `${field.plan.coordinate}(${name}:) is not a cursor of this connection. Pass one that an edge or pageInfo gave.`,
  );
}

function decode(cursor: string): string {
  try {
    return atob(cursor);
  } catch {
    return '';
  }
}
