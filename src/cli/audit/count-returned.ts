import { defaultFieldResolver } from 'graphql';
import type { Runtime } from '../../guard/request/runtime.js';
import { payloadFields } from '../../plan/payloads.js';
import type { ResultPlan } from '../../plan/plan.js';
import { concreteTypes, fieldsOf } from '../../plan/shapes.js';
import type { Audited } from '../../reach/audited.js';

/** How many of the subject's records the guard can find in a result. It reads a payload's properties. */
export function countReturned(
  { schema, plan }: Audited,
  runtime: Runtime,
  outermost: ResultPlan | undefined,
  subject: string,
): number {
  const known = new Map<string, number>();
  const isProperty = (typeName: string, name: string): boolean => {
    const type = schema.getType(typeName);
    const resolve =
      runtime.fields.get(`${typeName}.${name}`)?.resolve ?? (type && fieldsOf(type)[name]?.resolve);
    return !resolve || resolve === runtime.fieldResolver || resolve === defaultFieldResolver;
  };
  const inObject = (typeName: string, isOutermost: boolean): number => {
    const subjects = plan.types.get(typeName)?.subjects ?? [];
    if (subjects.some((each) => runtime.sources.has(each)))
      return Number(subjects.includes(subject));
    if (known.has(typeName)) return known.get(typeName) ?? 0;
    // A payload may lead back to itself.
    known.set(typeName, 0);
    const count = payloadFields(schema, plan, typeName, isOutermost)
      .filter(([name]) => isProperty(typeName, name))
      .reduce((sum, [, result]) => sum + inResult(result), 0);
    known.set(typeName, count);
    return count;
  };
  const inResult = (result: ResultPlan): number => {
    const type = schema.getType((result.nodes ?? result.objects).typeName);
    const types = type ? concreteTypes(schema, type) : [];
    const count = Math.max(
      0,
      ...types.map(({ name }) => inObject(name, result === outermost && !result.nodes)),
    );
    const isMany = result.nonNull.length > 1 || result.shape === 'connection';
    return isMany && count > 0 ? Infinity : count;
  };
  return outermost ? inResult(outermost) : 0;
}
