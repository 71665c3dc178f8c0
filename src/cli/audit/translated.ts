import { runtimeOf } from '../../guard/request/runtime.js';
import type { BuildPlan } from '../../plan/plan.js';
import type { Audited } from '../../reach/audited.js';

/** Whether the `values` option translates its input. Plain SDL has no options. */
export function isTranslated({ schema }: Audited, { typeName, coordinate }: BuildPlan): boolean {
  const values = runtimeOf(schema)?.options.values ?? {};
  return Object.hasOwn(values, typeName ?? coordinate) || Object.hasOwn(values, coordinate);
}
