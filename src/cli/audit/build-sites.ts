import { keyOf, type KeyScope } from '../../plan/build-keys.js';
import type { InputObjectPlan, InputValuePlan, LoadPlan } from '../../plan/plan.js';
import type { Audited, AuditedBuild, AuditedField } from '../../reach/audited.js';

/** A build, where one field's arguments reach it. */
export interface BuildSite extends Surroundings {
  readonly build: AuditedBuild;
  /** `undefined` for the field's own. */
  readonly value: InputValuePlan | undefined;
  readonly key: LoadPlan | undefined;
}

interface Surroundings {
  /** The objects around its input, nearest first, as far as one that is built. */
  readonly around: readonly InputObjectPlan[];
  /** The subjects that are built around it. */
  readonly parents: readonly string[];
  readonly isInList: boolean;
}

/** An input type that several paths reach is entered by the shortest, and once more in a list. */
export function buildSites({ plan }: Audited, { input }: AuditedField): BuildSite[] {
  if (!input?.builds.length) return [];
  const builds = new Map(input.builds.map((build) => [build.coordinate, build]));
  const sites: BuildSite[] = [];
  const queue: (Surroundings & { object: InputObjectPlan; scope: KeyScope })[] = [];
  const enter = (
    object: InputObjectPlan,
    scope: KeyScope,
    value: InputValuePlan | undefined,
    outer: Surroundings,
  ): void => {
    const build = builds.get((value ?? input).build?.coordinate ?? '');
    const isInList = outer.isInList || !!value?.listDepth;
    if (build) sites.push({ ...outer, isInList, build, value, key: keyOf(plan, scope, build) });
    const around = build ? [] : [object, ...outer.around];
    const parents = build ? [...outer.parents, build.subject] : outer.parents;
    queue.push({ object, scope, around, parents, isInList });
  };

  enter(input, input, undefined, { around: [], parents: [], isInList: false });
  const entered = new Set<string>();
  for (const { object, scope, ...outer } of queue) {
    for (const value of object.fields) {
      const type = plan.inputs.get(value.typeName);
      const visit = `${value.coordinate} ${String(outer.isInList)}`;
      if (!type || entered.has(visit)) continue;
      entered.add(visit);
      enter(type, value.ownsKeys ? type : scope, value, outer);
    }
  }
  return sites;
}
