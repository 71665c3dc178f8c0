import { isObject } from '../../support/values.js';

const MAX_ENTRIES = 1000;

export interface DebugReport {
  readonly denials: object[];
  /** How many more there were. */
  omitted: number;
}

/** The denials of each context, until a response takes them. */
export class DebugLog {
  readonly #reports = new WeakMap<object, DebugReport>();

  add(context: unknown, denial: object): void {
    if (!isObject(context)) return;
    const report = this.#reports.get(context) ?? { denials: [], omitted: 0 };
    this.#reports.set(context, report);
    if (report.denials.length < MAX_ENTRIES) report.denials.push(denial);
    else report.omitted++;
  }

  take(context: unknown): DebugReport | undefined {
    if (!isObject(context)) return undefined;
    const report = this.#reports.get(context);
    this.#reports.delete(context);
    return report;
  }
}
