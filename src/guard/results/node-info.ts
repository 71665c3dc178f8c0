import { isObjectType, Kind, type FieldNode, type GraphQLResolveInfo } from 'graphql';
import type { Call } from '../request/call.js';
import { fieldsWithin } from '../request/selections.js';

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

  const selected = fieldsWithin(info, info.fieldNodes).filter(({ name }) => name.value === 'node');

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
