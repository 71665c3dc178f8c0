import type { GraphQLSchema } from 'graphql';
import { actionsCovering, NO_LINKS } from '../ability/definition.js';
import type { PlannedSchema } from '../plan/plan-schema.js';
import { ArgumentTypes } from './argument-types.js';
import type { Settings } from './config.js';
import { printBlock, printUnion } from './print.js';
import { recordTypes } from './record-type.js';

export function printVocabulary(
  schema: GraphQLSchema,
  planned: PlannedSchema,
  settings: Settings,
): string {
  const actions = [...planned.checks.map(({ action }) => action), ...settings.actions];
  const argumentTypes = new ArgumentTypes(settings);
  const recordOf = recordTypes(schema, planned.plan, settings, argumentTypes);
  const attributes = attributesBySubject(planned, settings);

  const subjects = [...attributes.keys()].sort().map((subject) => {
    const entry = printBlock([
      ['record', recordOf(subject)],
      ['attributes', printUnion(attributes.get(subject) ?? [])],
    ]);
    return [subject, entry] as const;
  });
  const vocabulary = printBlock([
    // A rule for `read` answers a directive that asks for `show`.
    ['actions', printUnion([...new Set(actions)].flatMap((each) => [...covering(each)]))],
    ['subjects', printBlock(subjects)],
  ]);
  return [
    `/** The names that rules may use, as in \`defineAbility<CanCanVocabulary>(…)\`. */\nexport interface CanCanVocabulary ${vocabulary}\n`,
    ...argumentTypes.declarations().map((declaration) => `${declaration}\n`),
  ].join('\n');
}

function covering(action: string): Set<string> {
  return actionsCovering(action, NO_LINKS);
}

function attributesBySubject(
  { checks }: PlannedSchema,
  { records, attributes }: Settings,
): Map<string, string[]> {
  const found = new Map([...records.keys()].map((subject): [string, string[]] => [subject, []]));
  for (const [subject, names] of attributes) found.set(subject, [...names]);
  for (const { subject, attribute } of checks) {
    const names = found.get(subject) ?? [];
    if (attribute !== undefined) names.push(attribute);
    found.set(subject, names);
  }
  return found;
}
