import { getNamedType } from 'graphql';
import { withInherited } from './annotation.js';
import { demandsSomething, type InputTypes } from './input-types.js';
import { planInputValue, reportClashes, type InputGuard } from './input-value.js';
import { planBuild } from './plan-build.js';
import type { InputPlan, LoadPlan, Requirement } from './plan.js';
import type { Planner } from './planner.js';
import { otherSubjects } from './record-subjects.js';
import { requirementsOf, withoutRepeats, type Site } from './requirements.js';
import type { Field } from './shapes.js';

/** `declarations` are the same field on the type's interfaces. */
export function planInput(
  planner: Planner,
  inputs: InputTypes,
  site: Site,
  field: Field,
  declarations: readonly Field[],
): InputPlan | undefined {
  const values = field.args.flatMap((argument) => {
    const annotations = withInherited(
      planner.annotations.guards(argument),
      declarations.flatMap(({ args }) =>
        planner.annotations.guards(args.find(({ name }) => name === argument.name)),
      ),
    );
    if (
      !annotations.some(demandsSomething) &&
      !inputs.planned.has(getNamedType(argument.type).name)
    )
      return [];
    const coordinate = `${site.coordinate}(${argument.name}:)`;
    return { argument, annotations, ...planInputValue(planner, argument, coordinate, annotations) };
  });
  if (values.length === 0) return undefined;

  // A type that two arguments share is listed twice: each of them loads a record of its own.
  const nested = values.flatMap(({ plan }) => inputs.within(plan.typeName));
  const ownLoads = values.flatMap(({ plan }) => plan.load ?? []);
  const loads = [
    ...ownLoads,
    ...nested.flatMap(({ plan }) => plan.fields.flatMap(({ load }) => load ?? [])),
  ];
  const builds = values.flatMap(({ argument, annotations, plan: { coordinate } }) => {
    const build = planBuild(planner, argument, coordinate, annotations, loads);
    return build ? [{ coordinate, as: build.as, build }] : [];
  });
  reportClashes(planner, field.args, [...ownLoads, ...builds]);

  const guarded = [...values.map(({ guard }) => guard), ...nested.flatMap(({ guards }) => guards)];
  return {
    arguments: values.map(({ plan }) => plan),
    requirements: new Map(
      guarded
        .filter(({ guards }) => guards.length > 0)
        .map((guard) => [guard.coordinate, requirementsOfUse(planner, site, guard, loads)]),
    ),
    loads: [...new Set(loads)],
    builds: builds.map(({ build }) => build),
  };
}

function requirementsOfUse(
  planner: Planner,
  site: Site,
  { coordinate, attribute, guards }: InputGuard,
  loads: readonly LoadPlan[],
): readonly Requirement[] {
  const [load, second] = loads;
  if (load && guards.some(({ subject }) => !subject)) {
    const doubt = second
      ? `${site.coordinate} loads several records, so it is unclear which to check.`
      : otherSubjects(planner, load.subject);
    if (doubt) planner.report(coordinate, `${doubt} Add a subject.`);
  }
  const defaults = { kind: 'argument', attribute, loaded: load?.subject } as const;
  return withoutRepeats(guards.flatMap((guard) => requirementsOf(planner, site, guard, defaults)));
}
