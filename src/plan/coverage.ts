import type { GraphQLSchema } from 'graphql';
import { keyOf } from './build-keys.js';
import type { FieldPlan, InputValuePlan, ObjectsPlan, Plan } from './plan.js';
import type { Problem } from './problems.js';
import { concreteTypes } from './shapes.js';
import type { Survey } from './survey.js';

const FEDERATION_FIELDS = ['_entities', '_service'];

/** What `strict` refuses: root fields and returned object types that are neither guarded nor public. */
export function findUnguarded(schema: GraphQLSchema, survey: Survey, plan: Plan): Problem[] {
  const rootFields = [...plan.fields.values()].filter(
    (field) =>
      field.operation &&
      !field.isPublic &&
      !isFederationField(field) &&
      !isGuarded(schema, plan, field),
  );
  const types = survey.objectTypes.filter((type) => {
    const typePlan = plan.types.get(type.name);
    return (
      survey.reachable.has(type) &&
      !survey.plumbing.has(type) &&
      !typePlan?.isPublic &&
      !typePlan?.checks.length
    );
  });
  const message =
    'It is neither guarded nor public. Add a directive with an action, or with action: null.';
  return [...rootFields.map(({ coordinate }) => coordinate), ...types.map(({ name }) => name)].map(
    (coordinate) => ({
      coordinate,
      message,
    }),
  );
}

function isFederationField({ operation, coordinate }: FieldPlan): boolean {
  return operation === 'query' && FEDERATION_FIELDS.some((name) => coordinate.endsWith(`.${name}`));
}

/** Whether an action is checked on every call of a root field. */
export function isGuarded(schema: GraphQLSchema, plan: Plan, field: FieldPlan): boolean {
  const { input, result } = field;
  if (field.requirements.length > 0 || field.hint) return true;
  // Being able to read a record is no licence to write, or to open a stream.
  const coversAll = (objects: ObjectsPlan | undefined): boolean => {
    const type = field.operation === 'query' && objects && schema.getType(objects.typeName);
    return (
      !!type &&
      objects.checks.size > 0 &&
      objects.checks.size === concreteTypes(schema, type).length
    );
  };
  const checksRecord = ({ load, build }: Pick<InputValuePlan, 'load' | 'build'>): boolean =>
    (!!load && !load.isList && (load.checks.size > 0 || coversAll(load.objects))) ||
    // A list of inputs or of keys may be empty.
    (!!build && !build.isList && !!input && !keyOf(plan, input, build)?.isList);
  const isAlwaysChecked = (value: InputValuePlan): boolean => {
    if (!value.isNonNull) return false;
    if (checksRecord(value)) return true;
    if (value.defaultValue !== undefined) return false;
    const fields = value.listDepth === 0 ? plan.inputs.get(value.typeName)?.fields : undefined;
    return value.guards.length > 0 || (fields?.some(isAlwaysChecked) ?? false);
  };

  if (coversAll(result?.objects) || coversAll(result?.nodes)) return true;
  return !!input && (checksRecord(input) || input.fields.some(isAlwaysChecked));
}
