import { Kind, TypeInfo, visit, visitWithTypeInfo, type GraphQLResolveInfo } from 'graphql';
import { concreteTypes } from '../../plan/shapes.js';
import type { Call } from '../request/call.js';

const HARMLESS = ['skip', 'include'];

/** Whether, anywhere in the request, the client has a say in what this key of this type holds. */
export function isChosenByClient({ session, info }: Call, typeName: string, key: string): boolean {
  return (session.execution.chosenKeys ??= chosenKeys(info)).has(`${typeName}.${key}`);
}

function chosenKeys({ schema, operation, fragments }: GraphQLResolveInfo): ReadonlySet<string> {
  const keys = new Set<string>();
  const typeInfo = new TypeInfo(schema);
  const visitor = visitWithTypeInfo(typeInfo, {
    Field({ alias, name, arguments: args = [], directives = [] }) {
      const key = (alias ?? name).value;
      const isPlain = directives.every((each) => HARMLESS.includes(each.name.value));
      const parent = typeInfo.getParentType();
      if (!parent || (isPlain && key === name.value && args.length === 0)) return;
      for (const type of concreteTypes(schema, parent)) keys.add(`${type.name}.${key}`);
    },
  });
  visit({ kind: Kind.DOCUMENT, definitions: [operation, ...Object.values(fragments)] }, visitor);
  return keys;
}
