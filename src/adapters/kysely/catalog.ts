import type { Condition } from '../../ability/conditions/condition.js';
import { isObject } from '../../support/values.js';
import type { Builder } from './builder.js';
import { introspect, type Descriptions } from './introspect.js';
import { SharedRead } from './shared-read.js';
import { declaredTables, openTable, relatedTables, type Relations } from './tables.js';
import type { KyselyTable } from './writer.js';

const TRUSTED_MS = 1000;

/** What one source has learned of its tables. It always asks on the connection of the query at hand. */
export class Catalog {
  /** What a query calls the table, unless it says otherwise. */
  readonly alias: string;
  readonly #shared = new SharedRead();
  #names: Set<string> | undefined;
  #known: Descriptions | undefined;
  #own: KyselyTable | undefined;
  #askedAt = 0;
  #isDoubted = false;

  constructor(
    readonly table: string,
    readonly relations: Relations,
  ) {
    this.alias = table.slice(table.lastIndexOf('.') + 1);
  }

  /**
   * Runs work on the table, ready for the condition. A migration may be why the work fails, so the
   * one who failed asks again, and tries once more if anything changed. `doubts` asks beforehand.
   */
  async use<Result>(
    query: Builder,
    condition: Condition,
    work: (table: KyselyTable) => Result,
    doubts?: (table: KyselyTable, isOld: boolean) => boolean,
  ): Promise<Awaited<Result>> {
    const needed = relatedTables(this.relations, condition, [this.table]);
    const isNeeded = (): boolean =>
      this.#isDoubted || needed.some((name) => !this.#known?.tables.has(name));
    let isFresh = isNeeded();
    if (isFresh) {
      this.#names ??= declaredTables(this.relations).add(this.table);
      for (const name of needed) this.#names.add(name);
      await this.#shared.run(isNeeded, () => this.#read(query));
    }
    let used = this.#known;
    const now = performance.now();
    const isInDoubt = (): boolean =>
      this.#askedAt < now && doubts?.(this.#open(), now - this.#askedAt > TRUSTED_MS) === true;
    try {
      if (!isFresh && isInDoubt()) {
        isFresh = true;
        await this.#shared.run(isInDoubt, () => this.#read(query));
        used = this.#known;
      }
      return await work(this.#open());
    } catch (error) {
      // After a deadlock MySQL has rolled back, and would run a second try outside the transaction.
      if (isObject(error) && error.sqlState === '40001') throw error;
      if (!isFresh && this.#known === used) {
        // In PostgreSQL the error may have ended a transaction, which leaves the asking to the next.
        await this.#read(query).catch(() => (this.#isDoubted ||= mayBeOfTypes(error)));
      }
      if (this.#known === used) throw error;
      return await work(this.#open());
    }
  }

  #open(): KyselyTable {
    const known = this.#known ?? { tables: new Map(), answer: '' };
    return (this.#own ??= openTable(known, this.table, this.relations));
  }

  async #read(query: Builder): Promise<Descriptions> {
    const askedAt = performance.now();
    const names = [...(this.#names ?? [])];
    const read = await introspect(query, names, () => this.#known);
    this.#askedAt = askedAt;
    this.#isDoubted = false;
    // A slow read must not replace one that knows more tables.
    if (this.#known && (read === this.#known || names.length < this.#known.tables.size)) {
      return this.#known;
    }
    this.#own = undefined;
    return (this.#known = read);
  }
}

/** By its SQLSTATE: a value that does not fit a type, or a name or operator that does not exist. */
function mayBeOfTypes(error: unknown): boolean {
  return isObject(error) && /^(?:22P02|2200[378]|42)/.test(String(error.code));
}
