import type { Column, SQL, Subquery } from 'drizzle-orm';
import { changed } from '../../support/changed.js';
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
  readonly lockingClause?: { readonly strength: 'update'; readonly config: Fields };
  readonly setOperators: readonly Pick<SelectConfig, 'orderBy' | 'limit' | 'offset'>[];
}

type Prepare = () => { execute(): PromiseLike<readonly Fields[]> };

export interface Select {
  readonly config: SelectConfig;
  readonly dialect: object;
  getSQL(): SQL;
  $withCache?(config: false): Select;
  prepare: Prepare;
  /** It gives the statement no name, so the server does not keep it. */
  _prepare?: Prepare;
}

/** What Drizzle 1 works out from the fields, and keeps beside them. */
const DERIVED: object = {
  fieldsFlat: undefined,
  setFieldsFlat: undefined,
  shape: undefined,
  mapper: undefined,
};

export function isSelect(value: unknown): value is Select {
  return (
    isObject(value) &&
    isObject(value.config) &&
    Array.isArray(value.config.setOperators) &&
    typeof value.getSQL === 'function' &&
    typeof value.prepare === 'function'
  );
}

/**
 * A copy on the same connection. Drizzle's own methods would change the resolver's query, which
 * may serve other users too; so would a result cached under its tag.
 */
function withConfig(select: Select, config: SelectConfig): Select {
  const copy = Object.create(Reflect.getPrototypeOf(select)) as object;
  const filled = Object.assign(copy, select, { config: changed(config, DERIVED) });
  return filled.$withCache?.(false) ?? filled;
}

export function sqlOf(select: Select, config: SelectConfig): SQL {
  return withConfig(select, config).getSQL();
}

/** Not `await select`: that is bound to the original. */
export async function run(select: Select, config: SelectConfig): Promise<readonly Fields[]> {
  const copy = withConfig(select, config);
  return (copy._prepare?.() ?? copy.prepare()).execute();
}

/** Runs any statement, and reads its first columns as `fields`. */
export function runAs(select: Select, fields: Fields, statement: SQL): Promise<readonly Fields[]> {
  const dialect = Object.create(select.dialect, {
    buildSelectQuery: { value: () => statement },
  }) as object;
  const config = { ...select.config, fields };
  return run(Object.assign(withConfig(select, config), { dialect }), config);
}
