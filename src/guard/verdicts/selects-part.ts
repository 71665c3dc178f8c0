import {
  getNamedType,
  isScalarType,
  isSpecifiedScalarType,
  Kind,
  type GraphQLResolveInfo,
  type GraphQLType,
  type SelectionSetNode,
} from 'graphql';
import { fieldsOf } from '../../plan/shapes.js';
import { fitsPattern } from '../../support/patterns.js';

const THROUGH_CONNECTIONS = ['edges', 'node', 'nodes'];

/** Whether the request may get this path within the field's value. Its steps may have wildcards. */
export function selectsPart(info: GraphQLResolveInfo, part: readonly string[]): boolean {
  const seen = part.map(() => new Set<SelectionSetNode>());

  const reaches = (
    type: GraphQLType | undefined,
    selectionSet: SelectionSetNode | undefined,
    depth: number,
  ): boolean => {
    const step = part[depth];
    const named = getNamedType(type);
    if (step === undefined || !named) return true;
    // A custom scalar may hold anything.
    if (!selectionSet) return isScalarType(named) && !isSpecifiedScalarType(named);
    if (seen[depth]?.has(selectionSet)) return false;
    seen[depth]?.add(selectionSet);
    if (step === '**' && reaches(named, selectionSet, depth + 1)) return true;

    return selectionSet.selections.some((selection) => {
      if (selection.kind !== Kind.FIELD) {
        const isSpread = selection.kind === Kind.FRAGMENT_SPREAD;
        const fragment = isSpread ? info.fragments[selection.name.value] : selection;
        const on = fragment?.typeCondition?.name.value;
        return reaches(on ? info.schema.getType(on) : named, fragment?.selectionSet, depth);
      }
      const name = selection.name.value;
      const inner = fieldsOf(named)[name]?.type;
      const isPassed = step === '**' || step === '*' || THROUGH_CONNECTIONS.includes(name);
      return (
        !!inner &&
        ((fitsPattern(name, step) && reaches(inner, selection.selectionSet, depth + 1)) ||
          (isPassed && reaches(inner, selection.selectionSet, depth)))
      );
    });
  };

  // In "tags.*.name", the star stands for a list's items.
  const starts = part[0] === '*' ? [0, 1] : [0];
  return starts.some((depth) =>
    info.fieldNodes.some(({ selectionSet }) => reaches(info.returnType, selectionSet, depth)),
  );
}
