// A gateway's records are another service's responses to the client's own selections. These are
// the signs by which graphql-tools' gateways are known, without depending on them.
import {
  isSchema,
  Kind,
  type FieldNode,
  type GraphQLSchema,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';
import { fieldsOf } from '../../plan/shapes.js';
import { isList, isObject, isPlainObject, type Fields } from '../../support/values.js';
import type { Execution } from './execution.js';

const ERRORS = Symbol.for('subschemaErrors');

/** The errors with no path that came with a delegated record; `undefined` for any other record. */
export function delegationErrors(record: object): readonly unknown[] | undefined {
  const errors = (record as { readonly [ERRORS]?: unknown })[ERRORS];
  return isList(errors) ? errors : undefined;
}

/** A resolver's value is another service's answer, or a list in which any item may turn out to be one. */
export function mayBeDelegated(value: unknown): boolean {
  if (isList(value)) return value.some(mayBeDelegated);
  return isObject(value) && (value instanceof Promise || !!delegationErrors(value));
}

/**
 * Only the outermost objects of an answer carry a sign, so this notes the rest. A copy carries
 * none, so whatever shares a list with an answer is taken for one.
 */
export function noteDelegated(execution: Execution, value: unknown): void {
  const note = (each: unknown): void => {
    noteDelegated(execution, each);
  };
  if (hasSign(value)) noteWithin((execution.delegated ??= new WeakSet()), value);
  if (isList(value)) value.forEach(note);
  // It listens before the executor does, which deals with a rejection.
  else if (value instanceof Promise) value.then(note, () => undefined);
}

function hasSign(value: unknown): boolean {
  return isList(value) ? value.some(hasSign) : isObject(value) && !!delegationErrors(value);
}

function noteWithin(noted: WeakSet<object>, value: unknown): void {
  if ((!isList(value) && !isPlainObject(value)) || noted.has(value)) return;
  noted.add(value);
  for (const inner of Object.values(value)) noteWithin(noted, inner);
}

export function isStitched(schema: GraphQLSchema): boolean {
  return stitching(schema, 'subschemaMap') instanceof Map;
}

/** What a gateway was stitched from: as given, or under the names that the gateway has for it. */
export function subschemasOf(
  schema: GraphQLSchema,
  form: 'schema' | 'transformedSchema',
): GraphQLSchema[] {
  const byName = stitching(schema, 'subschemaMap');
  const subschemas: unknown[] = byName instanceof Map ? [...byName.values()] : [];
  return [...new Set(subschemas.filter(isObject).map((each) => each[form]))].filter(isSchema);
}

/** By type, what a gateway selects in order to fetch a record's other fields: merge keys and the like. */
export function joinSelections(schema: GraphQLSchema): [string, readonly SelectionNode[]][] {
  const isField = (node: unknown): node is FieldNode => isObject(node) && node.kind === Kind.FIELD;
  return Object.entries(stitching(schema, 'fieldNodesByField')).map(([typeName, byField]) => [
    typeName,
    [...new Set(Object.values(isObject(byField) ? byField : {}).flat())].filter(isField),
  ]);
}

/** What a resolver's `selectionSet` function adds beside this field, from what the client wrote. */
export function selectionsFor(
  schema: GraphQLSchema,
  typeName: string,
  field: FieldNode,
): SelectionNode[] {
  const byField = stitching(schema, 'dynamicSelectionSetsByField')[typeName];
  const functions = (isObject(byField) && byField[field.name.value]) || [];
  return (functions as readonly ((field: FieldNode) => SelectionSetNode | undefined)[]).flatMap(
    (select) => select(field)?.selections ?? [],
  );
}

function stitching({ extensions }: GraphQLSchema, key: string): Fields {
  const info = (extensions as GraphQLSchema['extensions'] | undefined)?.stitchingInfo;
  const part = isObject(info) && info[key];
  return isObject(part) ? part : {};
}

/** The resolver only hands on what a subschema answers. */
export function isDelegating(resolve: { readonly name: string } | undefined): boolean {
  return ['defaultMergedResolver', 'possiblyNestedProxyingResolver'].includes(resolve?.name ?? '');
}

/** It keeps a part of federation's definitions that no subgraph or supergraph has by itself. */
export function isMercuriusGateway(schema: GraphQLSchema): boolean {
  const hasScalars = !!schema.getType('_FieldSet') && !!schema.getType('_Any');
  return hasScalars && !!schema.getDirective('requires') && !schema.getDirective('key');
}

/** The types whose records are delegated, even where a resolver has copied one. */
export function delegatedTypes(schema: GraphQLSchema): ReadonlySet<string> {
  const stitched = subschemasOf(schema, 'transformedSchema');
  if (stitched.length > 0)
    return new Set(stitched.flatMap((each) => Object.keys(each.getTypeMap())));
  const wrapped = Object.values(schema.getTypeMap()).filter((type) =>
    Object.values(fieldsOf(type)).some(({ resolve }) => isDelegating(resolve)),
  );
  return new Set(wrapped.map(({ name }) => name));
}
