import {
  AliasNode,
  ExpressionWrapper,
  Kysely,
  SelectQueryNode,
  sql,
  TableNode,
  type OperationNode,
  type SelectQueryBuilder,
} from 'kysely';
import { isObject, type Fields } from '../../support/values.js';
import type { Dialect } from '../sql/writer.js';

/** Any database: its tables are known only at run time. */
export type Tables = Record<string, Record<string, unknown>>;

/** A query, and through it a connection or transaction and its plugins. */
export type Builder = SelectQueryBuilder<Tables, string, Fields>;

/** The peer range lets any version be installed, and earlier ones build their queries differently. */
export function checkVersion(): void {
  if (Object.hasOwn(Kysely.prototype, 'startTransaction')) return;
  throw new TypeError('kyselySource needs Kysely 0.28 or later. Upgrade kysely.');
}

export function isBuilder(value: unknown): value is Builder {
  return isObject(value) && value.isSelectQueryBuilder === true;
}

/** Changes the query after its plugins have, so names in `change` are the database's own. */
export function rewrite(
  query: Builder,
  change: (node: SelectQueryNode) => SelectQueryNode,
): Builder {
  return query.withPlugin({
    transformQuery: ({ node }) => (SelectQueryNode.is(node) ? change(node) : node),
    transformResult: ({ result }) => Promise.resolve(result),
  });
}

/** Another statement, `select <rest>`, that runs where the query would. */
export function selectBeside(query: Builder, rest: OperationNode): Builder {
  return rewrite(query, () => ({
    kind: 'SelectQueryNode',
    endModifiers: [{ kind: 'SelectModifierNode', rawModifier: rest }],
  }));
}

/** Told by the SQL that it writes, so that a dialect from any package is recognised. */
export function dialectOf(query: Builder): Dialect {
  const written = selectBeside(query, sql`${sql.id('a')} ${0}`.toOperationNode()).compile().sql;
  if (written.endsWith('"a" $1')) return 'postgres';
  if (written.endsWith('`a` ?')) return 'mysql';
  if (/"a" \?\d?$/.test(written)) return 'sqlite';
  throw new TypeError('kyselySource works with PostgreSQL, MySQL, MariaDB and SQLite only.');
}

export interface StoredName {
  readonly schema: string | undefined;
  readonly name: string;
}

/**
 * A table's name once plugins such as `CamelCasePlugin` and `withSchema` have had their say,
 * and whether one of them filters its rows.
 */
export function storedName(query: Builder, table: string): StoredName & { isFiltered: boolean } {
  const probe = new ExpressionWrapper(SelectQueryNode.createFrom([tableNode(table)])).as('probe');
  const [first] = query.clearSelect().select(probe).toOperationNode().selections ?? [];
  const inner = first && AliasNode.is(first.selection) ? first.selection.node : undefined;
  const select = inner && SelectQueryNode.is(inner) ? inner : undefined;
  const found = nameOf(select?.from?.froms[0]);
  if (found && !table.includes(' as '))
    return { schema: found.schema, name: found.name, isFiltered: select?.where !== undefined };
  throw new TypeError(`"${table}" must be the plain name of a table or view, with no alias.`);
}

/** Reads a name as `selectFrom` does, without the cost of a builder. */
export function tableNode(table: string): TableNode {
  const [first = '', second] = table.split('.');
  return second === undefined
    ? TableNode.create(first)
    : TableNode.createWithSchema(first.trim(), second.trim());
}

export function nameOf(node: OperationNode | undefined): StoredName | undefined {
  return node && TableNode.is(node)
    ? { schema: node.table.schema?.name, name: node.table.identifier.name }
    : undefined;
}
