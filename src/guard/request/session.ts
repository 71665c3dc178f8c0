import type { Clause } from '../../ability/clause.js';
import { authorityOf } from '../../ability/foreign/authority-of.js';
import type { Authority } from '../../ability/foreign/authority.js';
import type { AttributeRule, Check, FieldPlan } from '../../plan/plan.js';
import type { Source } from '../../source/source.js';
import { andThen, attempt, type MaybePromise } from '../../support/maybe-promise.js';
import { Batcher } from './batcher.js';
import type { Execution } from './execution.js';
import { withStoredRelations } from './relations.js';
import { remainingClauses } from './remaining-clauses.js';

/** One ability, and what has been worked out from it. It holds rules, never a verdict on a record. */
export class Session {
  readonly batcher = new Batcher();
  readonly #clauses = new Map<Check, readonly Clause[]>();
  readonly #remaining = new Map<AttributeRule, readonly Clause[] | undefined>();
  #authority: Authority | undefined;
  #failure: { readonly error: unknown } | undefined;
  #opening: MaybePromise<undefined> | null = null;

  constructor(
    readonly execution: Execution,
    readonly context: unknown,
    private readonly findAbility: () => unknown,
    readonly sources: ReadonlyMap<string, Source>,
  ) {}

  /** Finds the ability, once. It never fails: `authority` throws what went wrong. */
  open(): MaybePromise<undefined> {
    if (this.#authority || this.#failure) return undefined;
    return (this.#opening ??= this.#find());
  }

  #find(): MaybePromise<undefined> {
    return attempt<undefined>(
      () => andThen(this.findAbility(), (ability) => void (this.#authority = authorityOf(ability))),
      (error) => void (this.#failure = { error }),
    );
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

  /** Whether it is known that no attribute rule of this ability can deny the field. */
  isUntouched({ attributeRules }: FieldPlan): boolean {
    if (!this.#authority) return false;
    for (const rule of attributeRules) if (this.remainingClauses(rule)) return false;
    return true;
  }

  clauses(check: Check): readonly Clause[] {
    let clauses = this.#clauses.get(check);
    if (!clauses) {
      clauses = withStoredRelations(this, check.subject, this.writtenClauses(check));
      this.#clauses.set(check, clauses);
    }
    return clauses;
  }

  /** `undefined` where nothing could deny the attribute of a record that passed its type's check. */
  remainingClauses(rule: AttributeRule): readonly Clause[] | undefined {
    let clauses = this.#remaining.get(rule);
    if (clauses || this.#remaining.has(rule)) return clauses;
    clauses = remainingClauses(this.writtenClauses(rule.check), this.writtenClauses(rule.given));
    clauses &&= withStoredRelations(this, rule.check.subject, clauses);
    this.#remaining.set(rule, clauses);
    return clauses;
  }

  /** As the ability has them, knowing nothing of sources. */
  writtenClauses({ action, subject, attribute }: Check): readonly Clause[] {
    return this.authority.clauses(action, subject, attribute);
  }
}
