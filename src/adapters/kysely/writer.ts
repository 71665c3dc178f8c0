import {
  AliasNode,
  ExpressionWrapper,
  FromNode,
  IdentifierNode,
  RawNode,
  ValueNode,
  WhereNode,
  type OperationNode,
  type SelectionNode,
  type SelectQueryNode,
  type SqlBool,
} from 'kysely';
import type { Column, Table } from '../filter/table.js';
import type { Dialect, Row, Writer } from '../sql/writer.js';
import { storedName, tableNode, type Builder, type Tables } from './builder.js';

export type KyselyTable = Table<Description>;
export type KyselyWriter = Writer<OperationNode, Description>;

export interface Description {
  readonly writer: KyselyWriter;
  readonly columns: ReadonlyMap<string, Column>;
  readonly primaryKey: readonly string[];
  /** What the database's catalog says of each property's column. */
  readonly stored: ReadonlyMap<string, StoredColumn>;
  readonly storedNames: ReadonlySet<string>;
}

export interface StoredColumn {
  readonly name: string;
  /** Changes with the column's type. */
  readonly stamp: string;
  /** The type and collation as PostgreSQL spells them, if both are its own. */
  readonly builtIn: string | undefined;
  readonly isEnum: boolean;
}

/** It writes bare nodes, which cost a fraction of what Kysely's `sql` tag does. */
export function kyselyWriter(dialect: Dialect): KyselyWriter {
  const raw = (text: string): RawNode => ({
    kind: 'RawNode',
    sqlFragments: [text],
    parameters: [],
  });
  const join = (parts: readonly OperationNode[], separator: string): RawNode =>
    fragments(['', ...parts.slice(1).map(() => separator)], parts);
  // Quoted here, since a plugin would respell a name that is already the database's own.
  const id = (...names: string[]): RawNode =>
    raw(names.map((name) => quote(dialect, name)).join('.'));
  return {
    dialect,
    raw,
    join,
    id,
    sql: (strings, ...parts) => fragments(strings, parts),
    value: (value) => ValueNode.create(value),
    open: (table, alias) => ({
      row: rowOf(table, IdentifierNode.create(alias)),
      // Built rather than raw, so that plugins such as `withSchema` see the table.
      select: (what, where): SelectQueryNode => ({
        kind: 'SelectQueryNode',
        from: FromNode.create([
          AliasNode.create(tableNode(table.name), IdentifierNode.create(alias)),
        ]),
        selections: Object.entries(what).map(([name, item]) => selection(item, id(name))),
        where: WhereNode.create(where),
      }),
    }),
  };
}

/**
 * The writer for a query's statement. Where a row counts against a record, a plugin that leaves
 * out soft-deleted ones must not hide it. `isLate` is for SQL that is added after the plugins.
 */
export function writerOn(query: Builder, { handle }: KyselyTable, isLate = false): KyselyWriter {
  const { writer } = handle;
  const { sql, id, join } = writer;
  const open: KyselyWriter['open'] = (table, alias, denies) => {
    const built = writer.open(table, alias);
    const stored = isLate || denies ? storedName(query, table.name) : undefined;
    if (!stored || !(isLate || stored.isFiltered)) return built;
    const from = stored.schema ? id(stored.schema, stored.name) : id(stored.name);
    return {
      row: built.row,
      select(what, where) {
        const list = Object.entries(what).map(([name, item]) => sql`${item} as ${id(name)}`);
        return sql`(select ${join(list, ', ')} from ${from} as ${IdentifierNode.create(alias)} where ${where})`;
      },
    };
  };
  return { ...writer, open };
}

export function quote(dialect: Dialect, name: string): string {
  const mark = dialect === 'mysql' ? '`' : '"';
  return mark + (name.includes(mark) ? name.replaceAll(mark, mark + mark) : name) + mark;
}

/** The columns of a table that a query calls `alias`. */
export function rowOf({ handle }: KyselyTable, alias: OperationNode): Row<OperationNode> {
  const { sql, id } = handle.writer;
  return (property) => sql`${alias}.${id(handle.stored.get(property)?.name ?? property)}`;
}

export function expression(node: OperationNode): ExpressionWrapper<Tables, string, SqlBool> {
  return new ExpressionWrapper(node);
}

export function selection(node: OperationNode, alias: OperationNode): SelectionNode {
  return { kind: 'SelectionNode', selection: AliasNode.create(node, alias) };
}

/** Plain text among the parts joins the text around it, which leaves Kysely fewer nodes to visit. */
function fragments(texts: readonly string[], parts: readonly OperationNode[]): RawNode {
  const sqlFragments: string[] = [];
  const parameters: OperationNode[] = [];
  let text = texts[0] ?? '';
  let next = 1;
  for (const part of parts) {
    const isRaw = RawNode.is(part);
    const inner = isRaw ? part.sqlFragments : [];
    text += inner[0] ?? '';
    let at = 1;
    for (const node of isRaw ? part.parameters : [part]) {
      sqlFragments.push(text);
      parameters.push(node);
      text = inner[at++] ?? '';
    }
    text += texts[next++] ?? '';
  }
  sqlFragments.push(text);
  return { kind: 'RawNode', sqlFragments, parameters };
}
