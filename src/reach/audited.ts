import type { GraphQLSchema } from 'graphql';
import type { Check, FieldPlan, Plan, Requirement } from '../plan/plan.js';
import { fieldsOf, type Field } from '../plan/shapes.js';
import type { Survey } from '../plan/survey.js';

/** A schema with its plan. */
export interface Audited {
  readonly schema: GraphQLSchema;
  readonly survey: Survey;
  readonly plan: Plan;
  readonly fields: readonly AuditedField[];
}

export interface AuditedField extends FieldPlan {
  readonly typeName: string;
  readonly definition: Field;
  /** It is a mutation, or only mutations reach it, so its resolver may write. */
  readonly mayWrite: boolean;
}

export function auditedFields({ objectTypes, mutationOnly }: Survey, plan: Plan): AuditedField[] {
  return objectTypes.flatMap((type) =>
    Object.values(fieldsOf(type)).flatMap((definition) => {
      const field = plan.fields.get(`${type.name}.${definition.name}`);
      const mayWrite = mutationOnly.has(type);
      return field ? [{ ...field, typeName: type.name, definition, mayWrite }] : [];
    }),
  );
}

/** The field's own requirements and those of its inputs. */
export function allRequirements({ requirements, input }: FieldPlan): Requirement[] {
  return [requirements, ...(input?.requirements.values() ?? [])].flat();
}

export function checkInWords({ action, subject, attribute }: Check): string {
  return `${action} ${subject}${attribute === undefined ? '' : `.${attribute}`}`;
}
