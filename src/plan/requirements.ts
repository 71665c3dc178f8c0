import type { Guard, InputPlan, Plan, Requirement, Site, Usable } from './plan.js';

/** `attribute` applies unless the directive names its own; `loaded` is the subject that the field loads. */
export function requirementsOf(
  planner: Pick<Plan, 'check'>,
  site: Site,
  guard: Guard,
  defaults: {
    readonly kind: Requirement['kind'];
    readonly attribute?: string | undefined;
    readonly loaded?: string | undefined;
  },
): Requirement[] {
  const attribute = guard.attribute === undefined ? defaults.attribute : guard.attribute;
  const requirement = (on: Requirement['on'], subject: string): Requirement => ({
    check: planner.check(guard.action, subject, attribute),
    kind: defaults.kind,
    on,
    filtersResult: on === 'subject' && site.filterableSubjects.includes(subject),
    isManual: guard.manual === true,
  });
  if (guard.subject) return [requirement('subject', guard.subject)];
  if (defaults.loaded) return [requirement('loaded', defaults.loaded)];
  if (site.operation) return [requirement('arguments', site.coordinate)];
  return site.parent.subjects.map((subject) => requirement('parent', subject));
}

/** What using an argument, input field or enum value demands of one field. */
export function requirementsOfUse(
  plan: Pick<Plan, 'check'>,
  { site, loaded }: InputPlan,
  { guards }: Usable,
): readonly Requirement[] {
  return withoutRepeats(
    guards.flatMap((guard) => requirementsOf(plan, site, guard, { kind: 'argument', loaded })),
  );
}

/** A check that is both written and inherited is made once. */
export function withoutRepeats(requirements: readonly Requirement[]): readonly Requirement[] {
  return requirements.filter(
    (one, index) =>
      index ===
      requirements.findIndex(
        (other) =>
          other.check === one.check && other.on === one.on && other.isManual === one.isManual,
      ),
  );
}
