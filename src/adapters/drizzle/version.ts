import * as drizzle from 'drizzle-orm';
import { npmVersion } from 'drizzle-orm/version';
import { isObject } from '../../support/values.js';

const SUPPORTED = /^(?:0\.4[4-9]\.|1\.0\.0-rc\.|1\.\d+\.\d+$)/;

/** The adapter reads Drizzle's queries from the inside, so another release could be misread. */
export function assertSupported(): void {
  if (SUPPORTED.test(npmVersion)) return;
  throw new TypeError(
    `graphql-cancan/drizzle works with drizzle-orm 0.44, 0.45 and 1 (from 1.0.0-rc.1), but ${npmVersion} is installed.`,
  );
}

/** Calls a function that only some releases export, and that an import by name would not find. */
export function callExport(name: string, ...args: unknown[]): unknown {
  const exported: unknown = Reflect.get(drizzle, name);
  if (typeof exported === 'function') return Reflect.apply(exported, undefined, args);
  throw new TypeError(`The schema was made by another release than drizzle-orm ${npmVersion}.`);
}

/** Drizzle 1's helpers give SQL or a list of its chunks, bare or under `sql`, by release. */
export function toFragment(result: unknown): drizzle.SQL | undefined {
  if (result === undefined || drizzle.is(result, drizzle.SQL)) return result;
  if (Array.isArray(result)) return new drizzle.SQL(result as drizzle.SQLChunk[]);
  if (isObject(result) && 'sql' in result) return toFragment(result.sql);
  throw new TypeError(`Cannot read the SQL that drizzle-orm ${npmVersion} made of an option.`);
}
