import type { Table } from '../filter/table.js';

export type Dialect = 'postgres' | 'mysql' | 'sqlite';

/** Names the columns of one row. Names are always qualified, so that none binds elsewhere. */
export type Row<Sql> = (property: string) => Sql;

/** All that a SQL library must offer for a filter to be written in it. */
export interface Writer<Sql, Handle = never> {
  readonly dialect: Dialect;
  readonly sql: (strings: TemplateStringsArray, ...parts: Sql[]) => Sql;
  /** Only for text written in this package. */
  readonly raw: (text: string) => Sql;
  /** A bound parameter. */
  readonly value: (value: unknown) => Sql;
  readonly id: (...names: string[]) => Sql;
  readonly join: (parts: readonly Sql[], separator: string) => Sql;
  /** `denies` says that a row found there counts against the record. */
  readonly open: (table: Table<Handle>, alias: string, denies?: boolean) => Subquery<Sql>;
}

export interface Subquery<Sql> {
  readonly row: Row<Sql>;
  /** Selects each expression under its name. The result is in parentheses. */
  readonly select: (what: Readonly<Record<string, Sql>>, where: Sql) => Sql;
}

export type Syntax<Sql> = Omit<Writer<Sql>, 'open'>;
