import { isIntrospectionType, type GraphQLNamedType, type GraphQLSchema } from 'graphql';
import { unwrapped } from '../../guard/install/wrapper-mark.js';
import type { Runtime } from '../../guard/request/runtime.js';
import type { ObjectsPlan } from '../../plan/plan.js';
import { fieldsOf, type Field } from '../../plan/shapes.js';
import { surveySchema } from '../../plan/survey.js';
import { auditedFields, type Audited, type AuditedField } from '../audited.js';

/** What all the views of one guarded schema share. */
export interface Whole {
  readonly schema: GraphQLSchema;
  readonly runtime: Runtime;
  readonly audited: Audited;
  readonly types: readonly GraphQLNamedType[];
  readonly plans: ReadonlyMap<Field, AuditedField>;
  /** As they were at first: a server that is given the schema may wrap them in place. */
  readonly resolvers: ReadonlyMap<Field, Pick<Field, 'resolve' | 'subscribe'>>;
  /** The fields that are worth calling for their effect, whatever becomes of the result. */
  readonly writes: ReadonlySet<Field>;
  /** By the name of a type that some field returns. */
  readonly objects: ReadonlyMap<string, ObjectsPlan>;
  /** The connections in which an edge may outlast its denied node. */
  readonly positional: ReadonlySet<string>;
}

export function surveyWhole(schema: GraphQLSchema, runtime: Runtime): Whole {
  const { plan } = runtime;
  const survey = surveySchema(schema);
  const fields = auditedFields(survey, plan);
  const plans = new Map<Field, AuditedField>();
  const writes = new Set<Field>();
  const objects = new Map<string, ObjectsPlan>();
  const positional = new Set<string>();

  for (const field of fields) {
    const { definition, result } = field;
    plans.set(definition, field);
    if (field.mayWrite && !isProperty(field)) writes.add(definition);
    if (!result) continue;
    objects.set(result.objects.typeName, result.objects);
    if (result.nodes && result.keepsPositions)
      positional.add(result.shape === 'edges' ? field.typeName : result.objects.typeName);
  }
  const types = Object.values(schema.getTypeMap()).filter((type) => !isIntrospectionType(type));
  const resolvers = new Map(
    survey.objectTypes
      .flatMap((type) => Object.values(fieldsOf(type)))
      .map((field) => [field, { resolve: field.resolve, subscribe: field.subscribe }]),
  );
  const audited = { schema, survey, plan, fields };
  return { schema, runtime, audited, types, plans, resolvers, writes, objects, positional };
}

/** Tells a part of a payload from a mutation in a namespace. */
function isProperty({ operation, requirements, definition, coordinate }: AuditedField): boolean {
  return (
    !operation &&
    requirements.length + definition.args.length === 0 &&
    !unwrapped(definition.resolve, coordinate)
  );
}
