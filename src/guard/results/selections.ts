import { Kind, type FieldNode, type GraphQLResolveInfo, type SelectionSetNode } from 'graphql';

/** The fields that these select, through fragments, whatever their types and directives. */
export function selectedFields(
  { fragments }: GraphQLResolveInfo,
  fieldNodes: readonly FieldNode[],
): FieldNode[] {
  const seen = new Set<SelectionSetNode>();
  const selectedIn = (selectionSet: SelectionSetNode | undefined): FieldNode[] => {
    if (!selectionSet || seen.has(selectionSet)) return [];
    seen.add(selectionSet);
    return selectionSet.selections.flatMap((selection) => {
      if (selection.kind === Kind.FIELD) return [selection];
      const fragment =
        selection.kind === Kind.FRAGMENT_SPREAD ? fragments[selection.name.value] : selection;
      return selectedIn(fragment?.selectionSet);
    });
  };
  return fieldNodes.flatMap(({ selectionSet }) => selectedIn(selectionSet));
}
