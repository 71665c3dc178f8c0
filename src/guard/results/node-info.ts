import {
  isObjectType,
  Kind,
  type FieldNode,
  type GraphQLResolveInfo,
  type SelectionSetNode,
} from 'graphql';
import type { Call } from '../request/call.js';

const BARE_NODE: FieldNode = { kind: Kind.FIELD, name: { kind: Kind.NAME, value: 'node' } };

/** The `info` that an edge's `node` resolver would get, for running it ahead of the executor. */
export function nodeInfo(
  { info, path }: Call,
  edgeTypeName: string,
  index: number,
): GraphQLResolveInfo {
  const parentType = info.schema.getType(edgeTypeName);
  const node = isObjectType(parentType) ? parentType.getFields().node : undefined;
  if (!isObjectType(parentType) || !node)
    throw new TypeError(`${edgeTypeName} has no field "node".`);

  const seen = new Set<SelectionSetNode>();
  const selectedIn = (selectionSet: SelectionSetNode | undefined): FieldNode[] => {
    if (!selectionSet || seen.has(selectionSet)) return [];
    seen.add(selectionSet);
    return selectionSet.selections.flatMap((selection) => {
      if (selection.kind === Kind.FIELD) return selection.name.value === 'node' ? [selection] : [];
      const fragment =
        selection.kind === Kind.FRAGMENT_SPREAD ? info.fragments[selection.name.value] : selection;
      return selectedIn(fragment?.selectionSet);
    });
  };
  const selected = info.fieldNodes.flatMap(({ selectionSet }) => selectedIn(selectionSet));

  return {
    ...info,
    fieldName: 'node',
    fieldNodes: selected.length > 0 ? selected : [BARE_NODE],
    returnType: node.type,
    parentType,
    path: {
      prev: { prev: path, key: index, typename: undefined },
      key: 'node',
      typename: edgeTypeName,
    },
  };
}
