import type { BuildPlan, Plan } from '../plan/plan.js';
import { uniqueBy } from '../support/collections.js';
import type { AuditedField } from './audited.js';

export interface InputPath {
  /** Such as `Mutation.createPost(input.status: PUBLISHED)`. */
  readonly name: string;
  readonly path: readonly string[];
}

/** The inputs of a field that are checked. Within an argument, each input type is entered once. */
export function inputPaths(plan: Plan, { coordinate, input }: AuditedField): InputPath[] {
  if (!input) return [];
  const at = (path: readonly string[], value?: string): InputPath => ({
    name: `${coordinate}(${path.join('.')}:${value ? ` ${value}` : ''})`,
    path: value ? [...path, value] : path,
  });
  const attributesOf = (build: BuildPlan | undefined, path: readonly string[]): InputPath[] => {
    const audited = input.builds.find((each) => each.coordinate === build?.coordinate);
    return audited?.attributes.map(({ name }) => at([...path, name])) ?? [];
  };
  const found = attributesOf(input.build, []);

  for (const argument of input.fields) {
    const entered = new Set<string>();
    const queue = [{ value: argument, path: [argument.name] }];
    for (const { value, path } of queue) {
      if (value.load || value.build || value.guards.length > 0) found.push(at(path));
      found.push(...attributesOf(value.build, path));
      const { fields = [], enumValues = [] } = plan.inputs.get(value.typeName) ?? {};
      for (const each of enumValues) found.push(at(path, each.name));
      if (entered.has(value.typeName)) continue;
      entered.add(value.typeName);
      queue.push(...fields.map((each) => ({ value: each, path: [...path, each.name] })));
    }
  }
  return uniqueBy(found, ({ name }) => name);
}
