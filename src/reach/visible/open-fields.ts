import {
  getNamedType,
  isCompositeType,
  type GraphQLNamedType,
  type GraphQLObjectType,
} from 'graphql';
import { concreteTypes, fieldsOf, type Field } from '../../plan/shapes.js';
import { memoize } from '../../support/collections.js';
import type { Part } from './shown.js';
import { usableInputs } from './usable-inputs.js';
import type { Viewer } from './viewer.js';
import type { Whole } from './whole.js';

export interface OpenFields {
  /** The fields that the viewer could use on an object, if one came their way. */
  readonly fields: ReadonlyMap<GraphQLObjectType, readonly Field[]>;
  /** What they can send to each. A field that is not here checks none of its inputs. */
  readonly inputs: ReadonlyMap<Field, ReadonlySet<Part>>;
  /** The object types that can get through as this type. */
  readonly passing: (type: GraphQLNamedType) => readonly GraphQLObjectType[];
}

export function openFields(whole: Whole, viewer: Viewer): OpenFields {
  const inputs = new Map<Field, ReadonlySet<Part>>();
  const isOpen = (field: Field): boolean => {
    const plan = whole.plans.get(field);
    if (plan && !viewer.mayUse(plan, [])) return false;
    if (!plan?.input) return true;
    const usable = usableInputs(viewer, plan);
    if (usable) inputs.set(field, usable);
    return !!usable;
  };
  const passing = memoize((type: GraphQLNamedType) =>
    concreteTypes(whole.schema, type).filter((each) => viewer.mayGet(each, type)),
  );
  const fields = new Map(
    whole.audited.survey.objectTypes
      .flatMap(passing)
      .map((type) => [type, Object.values(fieldsOf(type)).filter(isOpen)]),
  );
  while (dropDeadEnds(whole, fields, passing));
  return { fields, inputs, passing };
}

/** Drops the reads that lead to nothing that could be selected, and tells whether there were any. */
function dropDeadEnds(
  { writes, positional, audited }: Whole,
  fields: Map<GraphQLObjectType, Field[]>,
  passing: OpenFields['passing'],
): boolean {
  const offers = (type: GraphQLNamedType, test: (field: Field) => boolean): boolean =>
    passing(type).some((each) => fields.get(each)?.some(test));
  const { connections } = audited.survey;

  const leadsOn = (parent: GraphQLObjectType, field: Field): boolean => {
    const type = getNamedType(field.type);
    if (!isCompositeType(type) || writes.has(field)) return true;
    // An edge goes with its denied node, and page info describes the edges.
    if (field.name === 'edges' && connections.has(parent) && !positional.has(parent.name))
      return offers(type, ({ name }) => name === 'node');
    return offers(type, ({ name }) => name !== 'pageInfo' || !connections.has(type));
  };

  let hasDropped = false;
  for (const [type, open] of fields) {
    const kept = open.filter((field) => leadsOn(type, field));
    hasDropped ||= kept.length < open.length;
    fields.set(type, kept);
  }
  return hasDropped;
}
