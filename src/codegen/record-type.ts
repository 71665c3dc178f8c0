import type { GraphQLSchema } from 'graphql';
import type { Plan } from '../plan/plan.js';
import { fieldsOf } from '../plan/shapes.js';
import type { ArgumentTypes } from './argument-types.js';
import type { Settings } from './config.js';
import { mapperType } from './mapper-type.js';

/** Finds the type of a subject's records. `object` says that nothing is known of them. */
export function recordTypes(
  schema: GraphQLSchema,
  plan: Plan,
  { records, mappers }: Settings,
  argumentTypes: ArgumentTypes,
): (subject: string) => string {
  const mappersOfViews = new Map<string, (string | undefined)[]>();
  for (const { name, subjects } of plan.types.values()) {
    for (const subject of subjects)
      mappersOfViews.set(subject, [...(mappersOfViews.get(subject) ?? []), mappers.get(name)]);
  }

  function ofRootField(coordinate: string): string | undefined {
    if (!plan.fields.get(coordinate)?.operation) return undefined;
    const [typeName = '', fieldName = ''] = coordinate.split('.');
    const root = schema.getType(typeName);
    return argumentTypes.record((root && fieldsOf(root)[fieldName]?.args) ?? []);
  }

  /** For a subject that other types stand for, as in `type Profile @canCan(subject: "User")`. */
  function ofViews(subject: string): string | undefined {
    const views = mappersOfViews.get(subject);
    if (!views?.every((mapper) => mapper !== undefined)) return undefined;
    return [...new Set(views.map(mapperType))].sort().join(' | ');
  }

  return (subject) => {
    const mapper = records.get(subject) ?? mappers.get(subject);
    return mapper ? mapperType(mapper) : (ofRootField(subject) ?? ofViews(subject) ?? 'object');
  };
}
