import type { PlannedSchema } from '../../plan/plan-schema.js';
import type { Problem } from '../../plan/problems.js';
import { didYouMean } from '../../support/did-you-mean.js';
import type { CanCanOptions } from '../request/options.js';

/** Options that name what the schema does not have, or that cannot work without another. */
export function optionProblems(planned: PlannedSchema, options: CanCanOptions): Problem[] {
  const { attributeRules = {}, reportOnly, onDecision } = options;
  const problems: Problem[] = [];
  const expectAmong = (
    option: string,
    name: string,
    known: readonly string[],
    what: string,
  ): boolean => {
    const message = `"${name}" is not ${what}.${didYouMean(name, new Set(known))}`;
    if (!known.includes(name)) problems.push({ coordinate: `options.${option}`, message });
    return known.includes(name);
  };

  const subjects = [...planned.subjects];
  for (const [subject, attributes] of Object.entries(attributeRules)) {
    if (!expectAmong('attributeRules', subject, subjects, 'a subject that is checked')) continue;
    const known = [...planned.plan.fields.values()]
      .flatMap((field) => field.attributeRules)
      .flatMap(({ check }) => (check.subject === subject && check.attribute) || []);
    for (const attribute of attributes)
      expectAmong(
        `attributeRules.${subject}`,
        attribute,
        known,
        `an attribute of ${subject}'s fields`,
      );
  }
  for (const subject of typeof reportOnly === 'object' ? reportOnly : [])
    expectAmong('reportOnly', subject, subjects, 'a subject that is checked');
  if (reportOnly && !onDecision)
    problems.push({
      coordinate: 'options.reportOnly',
      message: 'Nothing would hear the reports. Add onDecision.',
    });
  return problems;
}
