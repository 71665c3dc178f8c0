import {
  getNamedType,
  Kind,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type GraphQLNamedType,
  type GraphQLResolveInfo,
  type SelectionNode,
} from 'graphql';
import { concreteTypes, fieldsOf } from '../../plan/shapes.js';
import type { Call } from '../request/call.js';
import { joinSelections } from '../request/delegated.js';

const HARMLESS = ['skip', 'include'];

/** Stands for all the keys by which a gateway fetches the rest of a record. */
export const JOIN_KEYS = '(join)';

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
  if (keys.size === 0) return keys;

  const readsChosen = (type: GraphQLNamedType | undefined, node: SelectionNode): boolean =>
    (type ? concreteTypes(schema, type) : []).some((each) => {
      if (node.kind === Kind.FRAGMENT_SPREAD) return true;
      const isField = node.kind === Kind.FIELD;
      if (isField && keys.has(`${each.name}.${(node.alias ?? node.name).value}`)) return true;
      const inner = isField ? getNamedType(fieldsOf(each)[node.name.value]?.type) : each;
      return !!node.selectionSet?.selections.some((within) => readsChosen(inner, within));
    });
  for (const [name, nodes] of joinSelections(schema)) {
    const type = schema.getType(name);
    if (type && nodes.some((node) => readsChosen(type, node)))
      for (const each of concreteTypes(schema, type)) keys.add(`${each.name}.${JOIN_KEYS}`);
  }
  return keys;
}
