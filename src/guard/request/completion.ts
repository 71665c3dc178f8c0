import { isWhole, keyText } from '../../source/keys.js';
import type { Source } from '../../source/source.js';
import { andThen, type MaybePromise } from '../../support/maybe-promise.js';
import { runSteps, wait, type Steps } from '../../support/steps.js';
import type { Fields } from '../../support/values.js';
import type { Batcher } from './batcher.js';
import type { Execution } from './execution.js';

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
    return andThen(runSteps(this.#complete(record, lacking)), (row) => {
      if (!row) (this.#gone ??= new WeakSet()).add(record);
      return row;
    });
  }

  /** A partial row, whole. If the source cannot find it, reading a column that it lacks fails. */
  *forPredicate(record: Fields, rule: () => string): Steps<Fields> {
    let cause: unknown;
    try {
      const row = yield* this.#complete(record, []);
      if (row && row !== record) return row;
    } catch (error) {
      // A `TypeError` is the source's refusal of such a key. Any other may hide a computed field.
      if (!(error instanceof TypeError)) throw error;
      cause = error;
    }
    const copy = copyOf(record, {});
    for (const name of yield* wait(this.source.columns(this.context))) {
      const get = (): never => {
        const fix = 'select it, or a primary key by which the source finds the row';
        throw new TypeError(`Cannot check "${name}" for ${rule()}: ${fix}.`, { cause });
      };
      if (record[name] === undefined) Object.defineProperty(copy, name, { enumerable: true, get });
    }
    return copy;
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
    if (!row) return undefined;
    const isKept = (name: string): boolean => record[name] !== undefined && !lacking.includes(name);
    const whole = yield* wait(this.source.columns(this.context, Object.keys(row)));
    const computed = Object.keys(row).filter(
      (name) => !this.source.relationKeys(name, this.context),
    );
    const values = [...whole, ...computed].map(
      (name) => [name, isKept(name) ? record[name] : row[name]] as const,
    );
    return copyOf(record, Object.fromEntries(values));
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

function copyOf(record: Fields, values: Fields): Fields {
  const prototype = Object.getPrototypeOf(record) as object | null;
  return Object.setPrototypeOf({ ...record, ...values }, prototype) as Fields;
}
