import { keyOf, type KeyScope } from './build-keys.js';
import type {
  BuildPlan,
  InputObjectPlan,
  InputPlan,
  InputValuePlan,
  LoadPlan,
  Plan,
} from './plan.js';

/** `key` is the build's, from `keyOf`. */
export function builtName(build: BuildPlan, key: LoadPlan | undefined): string {
  return key?.isList ? build.asList : build.as;
}

/**
 * The records that admission adds to one object of a field's arguments, by name. `path` leads to
 * that object through an argument and input fields, with no list indexes; it is empty for `args`.
 */
export function addedAt(
  plan: Plan,
  input: InputPlan,
  path: readonly string[],
): ReadonlyMap<string, LoadPlan | BuildPlan> {
  let object: InputObjectPlan = input;
  let scope: KeyScope = input;
  for (const name of path) {
    const value = object.fields.find((each) => each.name === name);
    const type = value && plan.inputs.get(value.typeName);
    if (!type) return new Map();
    object = type;
    if (value.ownsKeys) scope = type;
  }
  const adding: Pick<InputValuePlan, 'load' | 'build'>[] = [
    ...(path.length === 0 ? [input] : []),
    ...object.fields,
  ];
  const added = new Map<string, LoadPlan | BuildPlan>();
  for (const { load, build } of adding) {
    if (load) added.set(load.as, load);
    if (build) added.set(builtName(build, keyOf(plan, scope, build)), build);
  }
  return added;
}
