import type { GraphQLSchema } from 'graphql';
import { recordsWithin, usablesWithin } from '../plan/input-graph.js';
import { settingParts } from '../plan/parts.js';
import type {
  BuildPlan,
  Check,
  FieldPlan,
  InputPlan,
  LoadPlan,
  Part,
  Plan,
  Requirement,
} from '../plan/plan.js';
import { requirementsOfUse } from '../plan/requirements.js';
import { fieldsOf, type Field } from '../plan/shapes.js';
import type { Survey } from '../plan/survey.js';
import { unique } from '../support/collections.js';

/** A schema with its plan. */
export interface Audited {
  readonly schema: GraphQLSchema;
  readonly survey: Survey;
  readonly plan: Plan;
  readonly fields: readonly AuditedField[];
}

export interface AuditedField extends FieldPlan {
  readonly input: AuditedInput | undefined;
  readonly typeName: string;
  readonly definition: Field;
  /** It is a mutation, or only mutations reach it, so its resolver may write. */
  readonly mayWrite: boolean;
}

/** A field's input, with all that the guard works out only when a request uses it. */
export interface AuditedInput extends InputPlan {
  /** What using an argument, input field or enum value demands of this field, by coordinate. */
  readonly requirements: ReadonlyMap<string, readonly Requirement[]>;
  readonly loads: readonly LoadPlan[];
  readonly builds: readonly AuditedBuild[];
}

export interface AuditedBuild extends BuildPlan {
  /** The parts of its input that set a property. */
  readonly attributes: readonly (Part & Pick<BuildPlan, 'toUpdate' | 'toCreate'>)[];
}

export function auditedFields({ objectTypes, mutationOnly }: Survey, plan: Plan): AuditedField[] {
  return objectTypes.flatMap((type) =>
    Object.values(fieldsOf(type)).flatMap((definition) => {
      const field = plan.fields.get(`${type.name}.${definition.name}`);
      const mayWrite = mutationOnly.has(type);
      const input = field?.input && auditedInput(plan, field.input);
      return field ? [{ ...field, input, typeName: type.name, definition, mayWrite }] : [];
    }),
  );
}

function auditedInput(plan: Plan, input: InputPlan): AuditedInput {
  const { loads, builds } = recordsWithin(plan.inputs, [input]);
  const requirements = usablesWithin(plan.inputs, input.fields).map(
    (usable) => [usable.coordinate, requirementsOfUse(plan, input, usable)] as const,
  );
  return {
    ...input,
    requirements: new Map(requirements),
    loads,
    builds: builds.map((build) => ({ ...build, attributes: attributesOf(plan, input, build) })),
  };
}

function attributesOf(plan: Plan, input: InputPlan, build: BuildPlan): AuditedBuild['attributes'] {
  const object = build.typeName === undefined ? input : plan.inputs.get(build.typeName);
  return (object ? settingParts(object, build) : []).map((part) => {
    const on = (checks: readonly Check[]): readonly Check[] =>
      unique(checks.map(({ action, subject }) => plan.check(action, subject, part.property)));
    return { ...part, toUpdate: on(build.toUpdate), toCreate: on(build.toCreate) };
  });
}

/** The field's own requirements and those of its inputs. */
export function allRequirements({ requirements, input }: AuditedField): Requirement[] {
  return [requirements, ...(input?.requirements.values() ?? [])].flat();
}

export function checkInWords({ action, subject, attribute }: Check): string {
  return `${action} ${subject}${attribute === undefined ? '' : `.${attribute}`}`;
}
