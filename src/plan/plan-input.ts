import { getNamedType } from 'graphql';
import { withInherited, type Annotation } from './annotation.js';
import { isDetourArgument } from './filters.js';
import { usablesWithin } from './input-graph.js';
import { lacksSubject, type InputTypes } from './input-types.js';
import { demandsSomething, planInputValue, reportClashes } from './input-value.js';
import { planParts, reportSharedProperties, type Annotated } from './parts.js';
import { planBuild } from './plan-build.js';
import { planLoad } from './plan-load.js';
import type { InputPlan, LoadPlan, ResultPlan, Site } from './plan.js';
import type { Planner } from './planner.js';
import { otherSubjects } from './record-subjects.js';
import type { Field } from './shapes.js';

interface Declared {
  readonly field: Field;
  /** The same field on the type's interfaces. */
  readonly declarations: readonly Field[];
  readonly annotations: readonly Annotation[];
  readonly result: ResultPlan | undefined;
}

export function planInput(
  planner: Planner,
  inputs: InputTypes,
  site: Site,
  declared: Declared,
): InputPlan | undefined {
  const { field, result } = declared;
  if (field.args.length + declared.annotations.length === 0) return undefined;
  const load = planLoad(planner, undefined, site.coordinate, declared.annotations);
  const build = planBuild(planner, undefined, site.coordinate, declared.annotations);
  const values = annotatedArguments(planner, site, declared);
  const returned = (result?.nodes ?? result?.objects)?.typeName;
  const fields = values.flatMap(({ value, coordinate, annotations }) => {
    const type = getNamedType(value.type);
    if (!annotations.some(demandsSomething) && !inputs.guarded.has(type)) return [];
    return planInputValue(planner, value, coordinate, annotations, {
      holdsBuild: inputs.building.has(type),
      isNested: false,
      isDetour: isDetourArgument(value, field.args, inputs.rowNames(returned)),
    });
  });
  const inWrite =
    !!build ||
    fields.some((value) => value.build) ||
    field.args.some(({ type }) => inputs.building.has(getNamedType(type)));
  const parts = planParts(planner, values, inWrite);
  if (fields.length === 0 && !load && !build) return undefined;

  // A type that two arguments share is listed twice: each of them loads a record of its own.
  const loads = [
    ...[{ load }, ...fields].flatMap((each) => each.load ?? []),
    ...fields.flatMap(({ typeName }) => inputs.loads.get(typeName) ?? []),
  ];
  const input = { fields, parts, load, build, site, loaded: loads[0]?.subject };
  reportClashes(planner, field.args, [input, ...fields]);
  reportUnclearRecord(planner, inputs, input, loads);
  if (build) reportSharedProperties(planner, input, build);
  for (const value of fields) {
    const type = inputs.planned.get(value.typeName);
    if (value.build && type) reportSharedProperties(planner, type, value.build);
  }
  return input;
}

function annotatedArguments(
  { annotations }: Planner,
  site: Site,
  { field, declarations }: Declared,
): Annotated[] {
  return field.args.map((value) => ({
    value,
    coordinate: `${site.coordinate}(${value.name}:)`,
    annotations: withInherited(
      annotations.guards(value),
      declarations.flatMap(({ args }) =>
        annotations.guards(args.find(({ name }) => name === value.name)),
      ),
    ),
  }));
}

/** An input with no subject is checked on the record that the field loads, so there must be one only. */
function reportUnclearRecord(
  planner: Planner,
  inputs: InputTypes,
  { fields, site }: InputPlan,
  [load, second]: readonly LoadPlan[],
): void {
  if (!load) return;
  if (!fields.some((value) => lacksSubject(value) || inputs.withoutSubject.has(value.typeName)))
    return;
  const doubt = second
    ? `${site.coordinate} loads several records, so it is unclear which to check.`
    : otherSubjects(planner, load.subject);
  if (!doubt) return;
  for (const { coordinate } of usablesWithin(inputs.planned, fields).filter(lacksSubject))
    planner.report(coordinate, `${doubt} Add a subject.`);
}
