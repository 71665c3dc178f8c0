import type { Call } from '../request/call.js';

/** One that has no check anywhere on it keeps its own paging and limits. */
export function isCheckedConnection({ field, scope }: Call): boolean {
  const { runtime, plan } = field;
  if (plan.result?.shape !== 'connection') return false;
  const { objects, nodes } = plan.result;
  const count = plan.requirements.length + scope.checks.length + objects.checks.size;
  if (count > 0 || plan.input || nodes?.checks.size) return true;
  const edges = runtime.fields.get(`${objects.typeName}.edges`);
  const node = runtime.fields.get(`${edges?.plan.result?.objects.typeName ?? ''}.node`);
  return !!edges?.needsAbility || !!node?.needsAbility;
}

export function resolvesOwnEdges({ field: { runtime, plan } }: Call): boolean {
  const edges = runtime.fields.get(`${plan.result?.objects.typeName ?? ''}.edges`);
  return !!edges && edges.resolve !== runtime.fieldResolver;
}
