import { clauseOf } from '../../ability/clauses-for.js';
import type { Settings } from '../../policies/settings.js';
import { placeOf } from './holder.js';
import type { Entry } from './idle-rules.js';

/** Why a rule's `$can` cannot be answered, given the rules that are always held along with it. */
export function whyUnanswerable(
  entry: Entry,
  beside: readonly Entry[],
  settings: Settings,
): string | undefined {
  const rules = beside.map(({ pattern, holder }) => ({ ...pattern, role: holder.name }));
  const rule = { ...entry.pattern, role: entry.holder.name };
  try {
    // The question is for predicates, which no stored rule has.
    clauseOf({ ...settings, rules }, rule, beside.indexOf(entry), {
      action: 'manage',
      subject: 'all',
    });
    return undefined;
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    return `${placeOf(entry.holder, entry.id)} fails every check. ${error.message}`;
  }
}
