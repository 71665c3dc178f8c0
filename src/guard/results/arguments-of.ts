import { getArgumentValues, type GraphQLResolveInfo } from 'graphql';
import type { Fields } from '../../support/values.js';

/** The arguments that an executor would pass to the field's resolver. */
export function argumentsOf(info: GraphQLResolveInfo): Fields {
  const definition = info.parentType.getFields()[info.fieldName];
  const [selection] = info.fieldNodes;
  return definition && selection
    ? getArgumentValues(definition, selection, info.variableValues)
    : {};
}
