import { isWhole, keyText } from '../../source/keys.js';
import type { Source } from '../../source/source.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { runSteps, wait, type Steps } from '../../support/steps.js';
import { fail, type Fields } from '../../support/values.js';
import type { Batcher } from './batcher.js';
import type { Execution } from './execution.js';
import { EVERY_NAME, notingMisses } from './missed-reads.js';

/** Fills in what one source's records lack, from their rows. Each record is fetched for once. */
export class Completion {
  readonly #rows = new WeakMap<Fields, Promise<Fields | undefined>>();
  #gone: WeakSet<Fields> | undefined;

  constructor(
    private readonly source: Source,
    private readonly batcher: Batcher,
    private readonly context: unknown,
    private readonly execution: Execution,
  ) {}

  hasLacked(record: Fields): boolean {
    return this.#rows.has(record);
  }

  /** Its query may have left out a column. */
  isPartial(record: Fields): boolean {
    return !!this.execution.partialRows?.has(record);
  }

  isGone(record: Fields): boolean {
    return this.#gone?.has(record) ?? false;
  }

  /** A copy with every column; the record itself if it cannot be completed; `undefined` if it has no row. */
  complete(record: Fields, lacking: readonly string[]): MaybePromise<Fields | undefined> {
    return runSteps(this.#complete(record, lacking));
  }

  /** A predicate's answer for a partial row. It is asked again if it read what the row lacks. */
  *askPartial(record: Fields, ask: (row: Fields) => unknown, rule: () => string): Steps<unknown> {
    const missed = new Set<string | symbol>();
    try {
      const answer = yield* wait(ask(notingMisses(record, missed)));
      if (missed.size === 0) return answer;
    } catch (error) {
      if (missed.size === 0) throw error;
    }
    const row = yield* this.#complete(record, []);
    if (row === record) {
      const column = (yield* wait(this.source.columns(this.context))).find(
        (name) => record[name] === undefined && (missed.has(name) || missed.has(EVERY_NAME)),
      );
      if (column !== undefined)
        fail(`Cannot check "${column}" for ${rule()}: select it, or the primary key.`);
    }
    return row && (yield* wait(ask(row)));
  }

  *#complete(record: Fields, lacking: readonly string[]): Steps<Fields | undefined> {
    const columns = yield* wait(this.source.columns(this.context, lacking));
    const names = yield* wait(this.source.primaryKey(this.context));
    const key = Object.fromEntries(names.map((name) => [name, record[name]]));
    const lacksColumn = this.hasLacked(record) || lacking.some((name) => columns.includes(name));
    if (!lacksColumn && !this.isPartial(record)) return record;
    if (!isWhole(key)) {
      const doubted = lacking.find((name) => record[name] !== undefined);
      if (doubted === undefined) return record;
      throw new TypeError(
        `Cannot tell whether the record's "${doubted}" is what is stored. Select its primary key, or return the query unexecuted.`,
      );
    }

    const fetching = this.#rows.get(record) ?? this.#fetch(key);
    this.#rows.set(record, fetching);
    const row = yield* wait(fetching);
    if (!row) {
      (this.#gone ??= new WeakSet()).add(record);
      return undefined;
    }
    const isKept = (name: string): boolean => record[name] !== undefined && !lacking.includes(name);
    const whole = yield* wait(this.source.columns(this.context, Object.keys(row)));
    const computed = Object.keys(row).filter(
      (name) => !this.source.relationKeys(name, this.context),
    );
    const values = [...whole, ...computed].map(
      (name) => [name, isKept(name) ? record[name] : row[name]] as const,
    );
    const prototype = Object.getPrototypeOf(record) as object | null;
    return Object.setPrototypeOf({ ...record, ...Object.fromEntries(values) }, prototype) as Fields;
  }

  async #fetch(key: Fields): Promise<Fields | undefined> {
    const names = Object.keys(key);
    const textOf = (each: Fields): string =>
      keyText(
        names.map((name) => each[name]),
        'a source',
      );
    const [rows] = await this.batcher.add(this, undefined, [key], async (keys) => {
      const distinct = [...new Map(keys.map((each) => [textOf(each), each])).values()];
      const found = await this.source.find(distinct, this.context, { withDeleted: true });
      return new Map(found.map((row) => [textOf(row), row]));
    });
    return rows.get(textOf(key));
  }
}
