import { TIERS } from './generate-data.js';
import { ACTIONS, LEAVES, OBJECTS, OTHER_SUBJECTS } from './generate-schema.js';

const ATTRIBUTES = [...LEAVES, 'link0', 'text', 'flag', 'filter', 'tier'];

/** Rules as plain data. `tiers` is the condition, and `form` the way it is given to the ability. */
export function generateRules(random, model, forms) {
  const { chance, pick, some, times } = random;
  const coordinates = Object.values(model.roots).flatMap(({ name, fields }) =>
    fields.map((field) => `${name}.${field.name}`),
  );
  const rule = () => ({
    allows: chance(0.35),
    actions: chance(0.2) ? ['manage'] : some([...ACTIONS, 'create']),
    subjects: chance(0.25) ? ['all'] : some([...OBJECTS, ...OTHER_SUBJECTS, ...coordinates], 0.35),
    attributes: chance(0.4) ? some(ATTRIBUTES, 0.35) : undefined,
    tiers: chance(0.6) ? some(TIERS, 0.4) : undefined,
    form: pick(forms),
  });
  const generous = { allows: true, actions: ['manage'], subjects: ['all'] };
  // Among many denials a late check never decides, so some abilities withhold one thing only.
  if (chance(0.35)) {
    const actions = [pick([...ACTIONS, 'update'])];
    const subjects = Object.values(model.subjects);
    return [
      generous,
      { allows: false, actions, subjects, tiers: [pick(TIERS)], form: pick(forms) },
    ];
  }
  // Most abilities start generous: a query that is refused at its root tests little.
  return [...(chance(0.85) ? [generous] : []), ...times(2, 7, rule)];
}
