import { getNullableType, GraphQLBoolean, type GraphQLObjectType } from 'graphql';
import { unique } from '../support/collections.js';
import {
  isGuarding,
  marksPublic,
  namesRecord,
  withInherited,
  type Annotation,
} from './annotation.js';
import type { InputTypes } from './input-types.js';
import { planInput } from './plan-input.js';
import { filterableSubjects, mistakeInScope, partInConnection, planResult } from './plan-result.js';
import { typeAnnotations } from './plan-type.js';
import type { AttributeRule, FieldPlan, Requirement, Site, TypePlan } from './plan.js';
import type { Planner } from './planner.js';
import { requirementsOf, withoutRepeats } from './requirements.js';
import { fieldsOf, operationOf, type Field } from './shapes.js';

export function planFields(
  planner: Planner,
  inputs: InputTypes,
  type: GraphQLObjectType,
  parent: TypePlan,
): FieldPlan[] {
  const { annotations } = planner;
  const operation = operationOf(planner.schema, type);
  const fromRoot = operation ? typeAnnotations(annotations, type) : [];
  const interfaces = type.getInterfaces().map(fieldsOf);
  const kind = operation && operation !== 'query' ? operation : 'field';

  return Object.values(fieldsOf(type)).map((field) => {
    const coordinate = `${type.name}.${field.name}`;
    const declarations = interfaces.flatMap((fields) => fields[field.name] ?? []);
    const own = annotations.guards(field);
    const all = withInherited(own, [
      ...declarations.flatMap((each) => annotations.guards(each)),
      ...fromRoot,
    ]);
    const isPublic = marksPublic(own);
    const result = planResult(planner, type, field, all);
    const site: Site = {
      coordinate,
      operation,
      parent,
      filterableSubjects: filterableSubjects(planner, type, result),
    };
    const names = attributeNames(field, all);

    const plan: FieldPlan = {
      coordinate,
      operation,
      isPublic,
      attributeRules: isPublic ? [] : planAttributeRules(planner, site, names, all),
      requirements: withoutRepeats(
        all
          .filter(isGuarding)
          .filter((guard) => !namesRecord(guard))
          .flatMap((guard) =>
            (guard.subject || operation ? [undefined] : names).flatMap((attribute) =>
              requirementsOf(planner, site, guard, { kind, attribute }),
            ),
          ),
      ),
      input: planInput(planner, inputs, site, { field, declarations, annotations: all, result }),
      result,
      inConnection: partInConnection(planner, type, field),
      hint: planHint(
        planner,
        site,
        field,
        [field, ...declarations].flatMap((each) => annotations.hints(each)),
      ),
    };
    const mistake = mistakeInScope(plan, all, inputs.planned);
    if (mistake) planner.report(coordinate, mistake);
    return plan;
  });
}

/** Beside `subject`, `loads` or `builds`, an attribute is that subject's and does not rename the field. */
function attributeNames(field: Field, annotations: readonly Annotation[]): readonly string[] {
  const renamed = annotations.flatMap((each) =>
    each.attribute && !each.subject && !namesRecord(each) ? [each.attribute] : [],
  );
  return renamed.length > 0 ? unique(renamed) : [field.name];
}

function planAttributeRules(
  planner: Planner,
  { coordinate, parent }: Site,
  names: readonly string[],
  annotations: readonly Annotation[],
): AttributeRule[] {
  const onlyRenames = annotations.some(
    ({ action, attribute }) => action === undefined && attribute,
  );
  if (onlyRenames && parent.checks.length === 0) {
    planner.report(
      coordinate,
      `"attribute" needs an action here, because ${parent.name} has no check on its objects.`,
    );
  }
  // A field that names its attribute is checked even where the type has turned attribute rules off.
  return (onlyRenames ? parent.checks : parent.attributeChecks).flatMap((given) =>
    names.map((name) => ({ check: planner.check(given.action, given.subject, name), given })),
  );
}

function planHint(
  planner: Planner,
  site: Site,
  field: Field,
  hints: readonly Annotation[],
): Requirement[] | undefined {
  if (hints.length === 0) return undefined;
  const report = (message: string): void => {
    planner.report(site.coordinate, message);
  };
  if (getNullableType(field.type) !== GraphQLBoolean)
    report('A hint is true or false. Make the field a Boolean.');
  if (site.operation === 'mutation' || site.operation === 'subscription')
    report(`A ${site.operation} cannot be a hint. Move it to a query field.`);
  return hints.filter(isGuarding).flatMap((hint) => {
    if (site.operation && !hint.subject)
      report('A root field has no parent object. Give the hint a subject.');
    const isOfParent =
      !site.operation && hint.subject && site.parent.subjects.includes(hint.subject);
    return requirementsOf(planner, site, hint, { kind: 'field' }).map((each) =>
      isOfParent ? { ...each, on: 'parent' } : each,
    );
  });
}
