import { readName, readRule, type Rule } from '../../ability/rule.js';
import { readObject } from '../../support/read.js';
import { fail, type Fields } from '../../support/values.js';
import { ANY, descend, exactChildren, type Id, type Position } from './node.js';
import { readSteps } from './path.js';

/** The steps down to a subject, each with the property of its records that holds the id. */
export type PropertyPath = readonly (readonly [type: string, property: string])[];

interface Grant {
  readonly actions: readonly string[];
  readonly conditions: Fields;
}

/** Only `can` rules, whose records do not overlap: their order does not matter. */
export function treeToRules(root: Position, subjects: unknown): Rule[] {
  return Object.entries(readObject(subjects, 'The subjects')).flatMap(([subject, path]) =>
    grantsBelow(root, readPropertyPath(path, subject)).map(({ actions, conditions }) =>
      readRule('can', [actions, subject, conditions], `${subject}: `),
    ),
  );
}

function readPropertyPath(path: unknown, subject: string): PropertyPath {
  const steps = readSteps(path, subject, 'property', readName);
  if (steps.length === 0) fail(`${subject} needs at least its own step, as in [['shelf', 'id']].`);
  if (new Set(steps.map(([, property]) => property)).size < steps.length) {
    fail(`${subject} names one property for two steps.`);
  }
  return steps;
}

function grantsBelow(position: Position | undefined, [step, ...rest]: PropertyPath): Grant[] {
  if (!position) return [];
  if (!step) return position.scope.length > 0 ? [{ actions: position.scope, conditions: {} }] : [];
  const [type, property] = step;
  const through = (id: Id): Grant[] => grantsBelow(descend(position, type, id), rest);
  const narrow = ({ actions, conditions }: Grant, ids: unknown): Grant => ({
    actions,
    conditions: { [property]: ids, ...conditions },
  });

  // Siblings that grant the same share one rule, so a long list of ids stays one condition.
  const listed = exactChildren(position, type).map(({ id }) => id);
  const shared = new Map<string, { grant: Grant; ids: Id[] }>();
  for (const id of listed) {
    for (const grant of through(id)) {
      const key = JSON.stringify(grant);
      const entry = shared.get(key) ?? { grant, ids: [] };
      entry.ids.push(id);
      shared.set(key, entry);
    }
  }

  // A record with no ancestor has no path. One with no id of its own is new, and not listed.
  const excluded = rest.length > 0 ? [...listed, null] : listed;
  return [
    ...through(ANY).map((grant) =>
      excluded.length > 0 ? narrow(grant, { $nin: excluded }) : grant,
    ),
    ...[...shared.values()].map(({ grant, ids }) => narrow(grant, ids.length > 1 ? ids : ids[0])),
  ];
}
