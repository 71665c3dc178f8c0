import type { Clause } from '../../ability/clause.js';
import type { Condition } from '../../ability/conditions/condition.js';
import type { Authority } from '../../ability/foreign/authority.js';
import type { AttributeRule, Check } from '../../plan/plan.js';
import type { Source } from '../../source/source.js';
import { andThen, attempt, type MaybePromise } from '../../support/maybe-promise.js';
import { Batcher } from './batcher.js';
import { Completion } from './completion.js';
import type { Execution } from './execution.js';
import type { CanCanOptions } from './options.js';
import { haveNoPredicate } from './plain-rules.js';
import { remainingClauses, throwing } from './remaining-clauses.js';
import { onlyReports } from './report-only.js';
import { withSource } from './with-source.js';

/** What every session of one schema shares. */
export interface Setup {
  readonly options: CanCanOptions;
  readonly sources: ReadonlyMap<string, Source>;
  readonly consult: (ability: unknown) => Authority;
}

/** An attribute rule that could deny a record which has passed its type's check. */
export interface OpenRule extends AttributeRule {
  readonly clauses: readonly Clause[];
  readonly isPlain: boolean;
}

/** One ability, and what has been worked out from it. It holds rules, never a verdict on a record. */
export class Session {
  readonly batcher = new Batcher();
  readonly #clauses = new Map<Check, readonly Clause[]>();
  readonly #openRules = new Map<readonly AttributeRule[], readonly OpenRule[]>();
  #completions: Map<Source, Completion> | undefined;
  #scopes: Map<Check, MaybePromise<Condition>> | undefined;
  #enforced: Map<string, boolean> | undefined;
  #ability: unknown;
  #authority: Authority | undefined;
  #failure: { readonly error: unknown } | undefined;
  #opening: MaybePromise<undefined> | null = null;

  constructor(
    /** No other session of the schema has the same. */
    readonly id: number,
    private readonly setup: Setup,
    readonly execution: Execution,
    readonly context: unknown,
    private readonly findAbility: () => unknown,
    readonly isTransaction = false,
  ) {}

  /** Finds the ability, once. It never fails: `authority` throws what went wrong. */
  open(): MaybePromise<undefined> {
    if (this.#authority || this.#failure) return undefined;
    return (this.#opening ??= attempt<undefined>(
      () =>
        andThen(this.findAbility(), (found) => {
          this.#ability = found;
          this.#authority = this.setup.consult(found);
          return undefined;
        }),
      (error) => void (this.#failure = { error }),
    ));
  }

  /** The ability as the application made it, for the application's own code. */
  async ability(): Promise<unknown> {
    await this.open();
    this.assertOpen();
    return this.#ability;
  }

  /** The same ability, for the work that is done with a transaction's context. */
  inTransaction(context: unknown): Session {
    const inner = new Session(this.id, this.setup, this.execution, context, this.findAbility, true);
    inner.#ability = this.#ability;
    inner.#authority = this.#authority;
    inner.#failure = this.#failure;
    inner.#enforced = this.#enforced ??= new Map<string, boolean>();
    return inner;
  }

  /** Whether the ability has been found. It has nothing to do with `openRules`. */
  get isOpen(): boolean {
    return this.#authority !== undefined;
  }

  get authority(): Authority {
    return this.assertOpen();
  }

  assertOpen(): Authority {
    if (this.#authority) return this.#authority;
    throw this.#failure
      ? this.#failure.error
      : new Error('The ability was consulted before it was found.');
  }

  get sources(): Setup['sources'] {
    return this.setup.sources;
  }

  /** Whether a check on this subject refuses, or only reports. The answer holds for the session. */
  enforces(subject: string): boolean {
    const { reportOnly } = this.setup.options;
    if (!reportOnly) return true;
    const enforced = (this.#enforced ??= new Map<string, boolean>());
    if (!enforced.has(subject))
      enforced.set(subject, !onlyReports(reportOnly, subject, this.context));
    return enforced.get(subject) !== false;
  }

  clauses(check: Check): readonly Clause[] {
    let clauses = this.#clauses.get(check);
    if (!clauses) {
      clauses = this.#withSource(check.subject, this.writtenClauses(check));
      this.#clauses.set(check, clauses);
    }
    return clauses;
  }

  /** Mostly there are none. */
  openRules(rules: readonly AttributeRule[]): readonly OpenRule[] {
    return this.#openRules.get(rules) ?? this.#findOpenRules(rules);
  }

  #findOpenRules(rules: readonly AttributeRule[]): readonly OpenRule[] {
    const open: OpenRule[] = [];
    for (const { check, given } of rules) {
      const clauses = this.#clausesLeft(check, given);
      if (clauses) open.push({ check, given, clauses, isPlain: this.arePlain(check, clauses) });
    }
    this.#openRules.set(rules, open);
    return open;
  }

  #clausesLeft(check: Check, given: Check): readonly Clause[] | undefined {
    try {
      const all = this.writtenClauses(check);
      const left = remainingClauses(all, this.writtenClauses(given));
      return left && this.#withSource(check.subject, left, all);
    } catch (error) {
      // It is for the check to raise, or under `reportOnly` to report.
      return [throwing(error)];
    }
  }

  /** Whether `plainlyPermit` may be tried: nobody listens, and no source or predicate has a say. */
  arePlain({ subject }: Check, clauses: readonly Clause[]): boolean {
    const { onDecision, debug } = this.setup.options;
    return !onDecision && !debug && !this.sources.has(subject) && haveNoPredicate(clauses);
  }

  /** The records that the check permits, as a query's filter. Not the `Scope` of a call. */
  scope(check: Check): MaybePromise<Condition> {
    const scopes = (this.#scopes ??= new Map<Check, MaybePromise<Condition>>());
    const scope =
      scopes.get(check) ?? this.authority.scope(check.action, check.subject, check.attribute);
    scopes.set(check, scope);
    return scope;
  }

  #withSource(subject: string, clauses: readonly Clause[], all = clauses): readonly Clause[] {
    const source = this.sources.get(subject);
    if (!source) return clauses;
    const completions = (this.#completions ??= new Map<Source, Completion>());
    const completion =
      completions.get(source) ?? new Completion(source, this.batcher, this.context, this.execution);
    completions.set(source, completion);
    return withSource(this, source, completion, clauses, all);
  }

  /** As the ability has them, knowing nothing of sources. */
  writtenClauses({ action, subject, attribute }: Check): readonly Clause[] {
    return this.authority.clauses(action, subject, attribute);
  }
}
