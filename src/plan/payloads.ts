import type { GraphQLSchema } from 'graphql';
import type { Plan, ResultPlan } from './plan.js';
import { fieldsOf, operationOf } from './shapes.js';

/**
 * The fields by which a mutation's result may hold the records that it created. Below the outermost
 * type, one with a check is a record itself, and what it leads to was there before.
 */
export function payloadFields(
  schema: GraphQLSchema,
  { types, fields }: Plan,
  typeName: string,
  isOutermost: boolean,
): (readonly [name: string, result: ResultPlan])[] {
  const type = schema.getType(typeName);
  if (!type || operationOf(schema, type) || (!isOutermost && types.get(typeName)?.checks.length))
    return [];
  return Object.keys(fieldsOf(type)).flatMap((name) => {
    const result = fields.get(`${typeName}.${name}`)?.result;
    return result ? [[name, result] as const] : [];
  });
}
