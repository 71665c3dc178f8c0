import { propertyConditions, type Condition } from '../../ability/conditions/condition.js';
import { declared, toRelation, type DeclaredRelations } from '../filter/declared-relations.js';
import type { Relation, Table } from '../filter/table.js';
import type { Dialect } from '../sql/writer.js';
import { dialectOf, type Builder } from './builder.js';
import { introspect, type Description } from './introspect.js';

export type KyselyTable = Table<Description>;

type Relations = DeclaredRelations<string> | undefined;

/** What one source has learned of its tables. */
export class Catalog {
  // Never a pending read: a transaction that holds the only connection would wait for it forever.
  #tables = new Map<string, Description>();
  #own: KyselyTable | undefined;
  #dialect: Dialect | undefined;

  constructor(
    readonly table: string,
    readonly relations: Relations,
  ) {}

  dialect(query: Builder): Dialect {
    return (this.#dialect ??= dialectOf(query));
  }

  /** The source's table, ready for the condition. What is new is read on the query's connection. */
  async open(query: Builder, condition: Condition): Promise<KyselyTable> {
    const tables = this.#tables;
    for (const name of [this.table, ...relatedTables(this.relations, condition)]) {
      if (!tables.has(name)) tables.set(name, await introspect(query, this.dialect(query), name));
    }
    // An error meanwhile may have made the catalog forget these tables.
    if (tables !== this.#tables) return openTable(tables, this.table, this.relations);
    return (this.#own ??= openTable(tables, this.table, this.relations));
  }

  /** Runs work that fails on an unknown column, which a migration may be about to add. */
  async use<Result>(
    query: Builder,
    condition: Condition,
    work: (table: KyselyTable) => Result,
  ): Promise<Awaited<Result>> {
    try {
      return await work(await this.open(query, condition));
    } catch (error) {
      this.#tables = new Map();
      this.#own = undefined;
      throw error;
    }
  }
}

function relatedTables(relations: Relations, condition: Condition): string[] {
  return propertyConditions(condition).flatMap((part) => {
    const options = declared(relations, part.property);
    if (!options) return [];
    const nested = part.kind === 'relation' ? relatedTables(options.relations, part.condition) : [];
    return [options.table, ...(options.through ? [options.through.table] : []), ...nested];
  });
}

function openTable(
  tables: ReadonlyMap<string, Description>,
  name: string,
  relations: Relations,
): KyselyTable {
  const handle = tables.get(name);
  if (!handle) throw new TypeError(`The columns of "${name}" have not been read.`);
  const known = new Map<string, Relation<Description>>();
  const table: KyselyTable = {
    name,
    handle,
    columns: handle.columns,
    primaryKey: handle.primaryKey,
    relation(property) {
      const options = declared(relations, property);
      if (!options) return undefined;
      const relation =
        known.get(property) ??
        toRelation(table, property, options, (related, nested) =>
          openTable(tables, related, nested),
        );
      known.set(property, relation);
      return relation;
    },
  };
  return table;
}
