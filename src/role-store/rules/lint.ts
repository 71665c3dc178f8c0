import type { Settings } from '../../policies/settings.js';
import { reachOf } from './covers.js';
import { filterProblems, type FilterProblem } from './filter-problems.js';
import type { Filters } from './filters.js';
import { placeOf, type Holder } from './holder.js';
import { whyIdle, type Entry, type Idle } from './idle-rules.js';
import { canonicalJSON, ruleFromText, type CheckedRule } from './stored-rule.js';
import { whyUnanswerable } from './unanswerable.js';

/**
 * Something wrong with a stored rule. `invalid`, `unknown-filter` and `bad-parameters` fail every
 * load or check that meets the rule; the others mean that it changes no answer.
 *
 * @example
 * for (const { kind, message } of await store.lint()) console.warn(kind, message);
 */
export interface LintFinding {
  readonly kind: FilterProblem['kind'] | 'invalid' | Idle['kind'];
  /** The role or group that has the rule. */
  readonly role: string;
  readonly ruleId: string;
  readonly message: string;
}

type Problem = Pick<LintFinding, 'kind' | 'message'>;

export function lintRules(
  holders: readonly Holder[],
  filters: Filters,
  settings: Settings,
): LintFinding[] {
  const findings: LintFinding[] = [];
  const report = (holder: Holder, ruleId: string, problems: readonly Problem[]): void => {
    findings.push(...problems.map((problem) => ({ ...problem, role: holder.name, ruleId })));
  };

  const entries = holders.flatMap((holder) =>
    holder.rules.flatMap(({ id, text }): Entry | [] => {
      const { rule, problems } = read(text, placeOf(holder, id), filters);
      report(holder, id, problems);
      if (!rule || problems.length > 0) return [];
      const { reason, data } = rule.json;
      const isBare = reason === undefined && data === undefined;
      const notes = isBare ? undefined : canonicalJSON({ reason, data });
      return { ...reachOf(rule, settings), holder, id, notes };
    }),
  );

  const groupsInUse = new Set(holders.flatMap(({ groups }) => groups));
  for (const holder of holders) {
    // Only a role's own groups are sure to be held along with it.
    const beside = entries.filter(
      (entry) => entry.holder === holder || holder.groups.includes(entry.holder.name),
    );
    const isUnused = holder.kind === 'group' && !groupsInUse.has(holder.name);
    for (const entry of beside.filter((each) => each.holder === holder)) {
      const failure = whyUnanswerable(entry, beside, settings);
      if (failure) report(holder, entry.id, [{ kind: 'invalid', message: failure }]);
      const idle = whyIdle(entry, beside, isUnused);
      if (idle) report(holder, entry.id, [idle]);
    }
  }
  return findings;
}

function read(
  text: string,
  place: string,
  filters: Filters,
): { rule?: CheckedRule; problems: Problem[] } {
  try {
    const rule = ruleFromText(text, place);
    return { rule, problems: filterProblems(rule.json.filters, filters, place) };
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    return { problems: [{ kind: 'invalid', message: error.message }] };
  }
}
