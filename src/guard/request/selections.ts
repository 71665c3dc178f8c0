import { Kind, type FieldNode, type GraphQLResolveInfo, type SelectionSetNode } from 'graphql';
import type { Path } from './path-map.js';

/** The fields that may be selected directly within these nodes, through any fragment. */
export function fieldsWithin(
  { fragments }: GraphQLResolveInfo,
  nodes: readonly { readonly selectionSet?: SelectionSetNode | undefined }[],
): FieldNode[] {
  const seen = new Set<SelectionSetNode>();
  const within = (selectionSet: SelectionSetNode | undefined): FieldNode[] => {
    if (!selectionSet || seen.has(selectionSet)) return [];
    seen.add(selectionSet);
    return selectionSet.selections.flatMap((selection) => {
      if (selection.kind === Kind.FIELD) return [selection];
      const isSpread = selection.kind === Kind.FRAGMENT_SPREAD;
      return within((isSpread ? fragments[selection.name.value] : selection)?.selectionSet);
    });
  };
  return nodes.flatMap(({ selectionSet }) => within(selectionSet));
}

/** The fields that may have put something at this place in the response. */
export function fieldsAt(info: GraphQLResolveInfo, { prev, key }: Path): FieldNode[] {
  const above = prev && fieldsAt(info, prev);
  if (typeof key === 'number') return above ?? [];
  const fields = fieldsWithin(info, above ?? [info.operation]);
  return fields.filter(({ alias, name }) => (alias ?? name).value === key);
}
