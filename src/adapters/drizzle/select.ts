import type { Column, SQL, Subquery } from 'drizzle-orm';
import { isObject, type Fields } from '../../support/values.js';

/** What Drizzle's three select builders keep alike. */
export interface SelectConfig {
  readonly table: unknown;
  readonly fields: Fields;
  readonly withList?: readonly Subquery[];
  readonly joins?: readonly { readonly table: unknown }[];
  readonly where?: SQL;
  readonly distinct?: boolean | { readonly on: readonly (Column | SQL)[] };
  readonly groupBy?: readonly (Column | SQL)[];
  readonly orderBy?: readonly (Column | SQL)[];
  readonly limit?: unknown;
  readonly offset?: unknown;
  readonly setOperators: readonly Pick<SelectConfig, 'orderBy' | 'limit' | 'offset'>[];
}

export interface Select {
  readonly config: SelectConfig;
  getSQL(): SQL;
  $withCache(config: false): Select;
  prepare(): { execute(): PromiseLike<readonly Fields[]> };
}

export function isSelect(value: unknown): value is Select {
  return (
    isObject(value) &&
    isObject(value.config) &&
    Array.isArray(value.config.setOperators) &&
    [value.getSQL, value.$withCache, value.prepare].every((method) => typeof method === 'function')
  );
}

/**
 * A copy on the same connection. Drizzle's own methods would change the resolver's query, which
 * may serve other users too; so would a result cached under its tag.
 */
export function withConfig(select: Select, config: SelectConfig): Select {
  const blank = Object.create(Reflect.getPrototypeOf(select)) as object;
  return Object.assign(blank, select, { config }).$withCache(false);
}

/** Not `await select`: that is bound to the original. */
export async function run(select: Select): Promise<readonly Fields[]> {
  return select.prepare().execute();
}
