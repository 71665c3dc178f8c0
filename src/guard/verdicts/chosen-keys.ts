import {
  getNamedType,
  Kind,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type ASTNode,
  type FieldNode,
  type GraphQLNamedType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  type SelectionNode,
} from 'graphql';
import { concreteTypes, fieldsOf } from '../../plan/shapes.js';
import type { Call } from '../request/call.js';
import { joinSelections, selectionsFor } from '../request/delegated.js';

const HARMLESS = ['skip', 'include'];

/** Transforms fetch a field under such an alias and then move it, so a client's could land anywhere. */
const TRANSFORM_ALIAS = /^__\w+__$/;
const ANY_KEY = '(any)';

/** Stands for every type, where a record may have been selected as any. */
export const ANY_TYPE = '(any)';

/** Stands for all the keys by which a gateway fetches the rest of a record. */
export const JOIN_KEYS = '(join)';

/** Whether, anywhere in the request, the client has a say in what this key of this type holds. */
export function isChosenByClient({ session, info }: Call, typeName: string, key: string): boolean {
  const keys = (session.execution.chosenKeys ??= chosenKeys(info));
  return keys.has(`${typeName}.${key}`) || keys.has(ANY_KEY);
}

type Join = readonly [typeName: string, nodes: readonly SelectionNode[]];

function chosenKeys({ schema, operation, fragments }: GraphQLResolveInfo): ReadonlySet<string> {
  const keys = new Set<string>();
  const added: Join[] = [];
  const choose: OnField = ({ alias, name, arguments: args = [], directives = [] }, parent) => {
    const key = (alias ?? name).value;
    const isPlain = directives.every((each) => HARMLESS.includes(each.name.value));
    if (isPlain && key === name.value && args.length === 0) return;
    for (const type of concreteTypes(schema, parent)) keys.add(`${type.name}.${key}`);
  };
  for (const definition of [operation, ...Object.values(fragments)]) {
    eachField(schema, definition, (field, parent) => {
      choose(field, parent);
      if (TRANSFORM_ALIAS.test(field.alias?.value ?? '')) keys.add(ANY_KEY);
      for (const { name } of new Set([parent, ...concreteTypes(schema, parent)])) {
        const nodes = selectionsFor(schema, name, field);
        if (nodes.length > 0) added.push([name, nodes]);
      }
    });
  }
  if (keys.size === 0) return keys;

  const readsChosen = (type: GraphQLNamedType | undefined, node: SelectionNode): boolean =>
    (type ? concreteTypes(schema, type) : []).some((each) => {
      if (node.kind === Kind.FRAGMENT_SPREAD) return true;
      const isField = node.kind === Kind.FIELD;
      if (isField && keys.has(`${each.name}.${(node.alias ?? node.name).value}`)) return true;
      const inner = isField ? getNamedType(fieldsOf(each)[node.name.value]?.type) : each;
      return !!node.selectionSet?.selections.some((within) => readsChosen(inner, within));
    });
  for (const [name, nodes] of [...joinSelections(schema), ...added]) {
    const type = schema.getType(name);
    if (type && nodes.some((node) => readsChosen(type, node)))
      for (const each of concreteTypes(schema, type)) keys.add(`${each.name}.${JOIN_KEYS}`);
  }
  // Last, since a function may pass the client's arguments to its own join, but not to a rule.
  for (const join of added) eachField(schema, fragmentOf(join), choose);
  return new Set([...keys].flatMap((key) => [key, key.replace(/^\w+\./, `${ANY_TYPE}.`)]));
}

type OnField = (field: FieldNode, parent: GraphQLNamedType) => void;

function eachField(schema: GraphQLSchema, node: ASTNode, onField: OnField): void {
  const typeInfo = new TypeInfo(schema);
  const Field = (field: FieldNode): void => {
    const parent = typeInfo.getParentType();
    if (parent) onField(field, parent);
  };
  visit(node, visitWithTypeInfo(typeInfo, { Field }));
}

function fragmentOf([value, selections]: Join): ASTNode {
  return {
    kind: Kind.INLINE_FRAGMENT,
    typeCondition: { kind: Kind.NAMED_TYPE, name: { kind: Kind.NAME, value } },
    selectionSet: { kind: Kind.SELECTION_SET, selections },
  };
}
