/** The three questions, answered from rules as plain data. It shares no code with the product. */
export function referenceAbility(rules) {
  const lastMatch = (action, subject, attribute, conditionHolds) =>
    rules.findLast(
      (rule) =>
        (rule.actions.includes(action) || rule.actions.includes('manage')) &&
        (rule.subjects.includes(subject) || rule.subjects.includes('all')) &&
        (!rule.attributes || (attribute ? rule.attributes.includes(attribute) : rule.allows)) &&
        (!rule.tiers || conditionHolds(rule)),
    );
  const answer = (rule) => ({ allowed: rule?.allows ?? false, rule });

  return {
    can: (action, subject, record, attribute) =>
      answer(lastMatch(action, subject, attribute, (rule) => rule.tiers.includes(record.tier))),
    // The luckiest record meets every condition of a `can` and none of a `cannot`.
    canSome: (action, subject, attribute) =>
      answer(lastMatch(action, subject, attribute, (rule) => rule.allows)),
    canAll: (action, subject, attribute) =>
      answer(lastMatch(action, subject, attribute, (rule) => !rule.allows)),
  };
}
