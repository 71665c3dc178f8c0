import type { Condition } from '../../ability/conditions/condition.js';
import { compile } from '../../ability/conditions/match.js';
import type { Fields } from '../../support/values.js';

/** The real matcher's answer, or `undefined` where it refuses to give one. */
export function answerOf(condition: Condition): (record: Fields) => boolean | undefined {
  const matches = compile(condition, { name: () => 'a rule', missingIsNull: false });
  return (record) => {
    try {
      return !!matches(record);
    } catch {
      return undefined;
    }
  };
}
