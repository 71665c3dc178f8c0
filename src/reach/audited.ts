import { isInputObjectType, type GraphQLSchema } from 'graphql';
import { recordsWithin, usablesWithin } from '../plan/input-graph.js';
import type { InputValue } from '../plan/input-value.js';
import { settingParts } from '../plan/parts.js';
import type {
  BuildPlan,
  Check,
  FieldPlan,
  InputObjectPlan,
  InputPlan,
  LoadPlan,
  Part,
  Plan,
  Requirement,
} from '../plan/plan.js';
import { requirementsOfUse } from '../plan/requirements.js';
import { fieldsOf, type Field } from '../plan/shapes.js';
import type { Survey } from '../plan/survey.js';
import { groupBy, unique } from '../support/collections.js';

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
  /** The names that the resolver gets more than one record under, in different input objects. */
  readonly sharedNames: ReadonlySet<string>;
}

export interface AuditedBuild extends BuildPlan {
  /** The parts of its input that set a property. */
  readonly attributes: readonly CheckedPart[];
  /** Its nested inputs, with the checks on their relations and keys. Only a `cannot` brings those on. */
  readonly links: readonly CheckedPart[];
  /** All of its input's parts, and those that are guarded. */
  readonly object: InputObjectPlan;
  /** What `orCreate` asks about a key that it sets on the new record. */
  readonly onKeys: readonly Check[];
}

type CheckedPart = Part & Pick<BuildPlan, 'toUpdate' | 'toCreate'>;

/** It also has the plan make the checks that the guard makes only when a request needs them. */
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
  const byName = [...groupBy([...loads, ...builds], ({ as }) => as)];
  return {
    ...input,
    sharedNames: new Set(byName.filter(([, all]) => all.length > 1).map(([as]) => as)),
    requirements: new Map(requirements),
    loads,
    builds: builds.map((build) => auditedBuild(plan, input, loads, build)),
  };
}

function auditedBuild(
  plan: Plan,
  input: InputPlan,
  loads: readonly LoadPlan[],
  build: BuildPlan,
): AuditedBuild {
  const object = plan.inputs.get(build.typeName ?? '') ?? input;
  const withChecks = (part: Part, on: (check: Check) => Check | Check[]): CheckedPart => ({
    ...part,
    toUpdate: unique(build.toUpdate.flatMap(on)),
    toCreate: unique(build.toCreate.flatMap(on)),
  });
  const keys = loads.filter(
    ({ subject, by }) => by && subject === build.subject && build.toUpdate.length > 0,
  );
  return {
    ...build,
    object,
    attributes: settingParts(object, build).map((part) =>
      withChecks(part, ({ action, subject }) => plan.check(action, subject, part.property)),
    ),
    links: object.parts
      .filter(
        ({ property, holds }) => property !== null && (holds === 'object' || holds === 'build'),
      )
      .map((part) =>
        withChecks(part, ({ action, subject }) => [
          plan.check(action, subject, part.property),
          // Guesses, which are kept out of the plan and so of the generated vocabulary.
          ...['Id', 'ID', '_id'].map((end) => ({
            action,
            subject,
            attribute: `${part.property ?? ''}${end}`,
          })),
        ]),
      ),
    onKeys: keys.flatMap(({ by }) =>
      build.toCreate.map(({ action, subject }) => plan.check(action, subject, by)),
    ),
  };
}

/** An input type's fields or, with no type, the field's arguments. */
export function inputValues(
  { schema }: Audited,
  field: AuditedField,
  typeName: string | undefined,
): readonly InputValue[] {
  const type = schema.getType(typeName ?? '');
  return isInputObjectType(type) ? Object.values(type.getFields()) : field.definition.args;
}

/** Two records must not have one name, or a check on one would seem to cover the other. */
export function recordName(
  { input }: AuditedField,
  record: LoadPlan | BuildPlan,
  as = record.as,
): string {
  return input?.sharedNames.has(record.as) ? `${as} of ${record.coordinate}` : as;
}

/** The field's own requirements and those of its inputs. */
export function allRequirements({ requirements, input }: AuditedField): Requirement[] {
  return [requirements, ...(input?.requirements.values() ?? [])].flat();
}

export function checkInWords({ action, subject, attribute }: Check): string {
  return `${action} ${subject}${attribute === undefined ? '' : `.${attribute}`}`;
}
