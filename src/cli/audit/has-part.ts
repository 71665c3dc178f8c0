import {
  getNamedType,
  isAbstractType,
  isSpecifiedScalarType,
  isScalarType,
  type GraphQLType,
} from 'graphql';
import type { Check } from '../../plan/plan.js';
import { connectionShape, fieldsOf } from '../../plan/shapes.js';
import type { Audited } from '../../reach/audited.js';

/** Whether a request can reach this path within the attribute. */
export function hasPart({ fields }: Audited, check: Check, part: readonly string[]): boolean {
  if (part.length === 0) return true;
  const ruled = fields.filter(({ attributeRules }) =>
    attributeRules.some((rule) => rule.check === check),
  );
  // Anywhere else, the guard denies the whole attribute.
  return ruled.length === 0 || ruled.some(({ definition }) => mayHold(definition.type, part));
}

function mayHold(type: GraphQLType, [step, ...rest]: readonly string[]): boolean {
  const named = getNamedType(type);
  if (step === undefined || step.includes('*') || isAbstractType(named)) return true;
  if (isScalarType(named)) return !isSpecifiedScalarType(named);
  const inner = fieldsOf(named)[step] ?? fieldsOf(connectionShape(named)?.node ?? named)[step];
  return !!inner && mayHold(inner.type, rest);
}
