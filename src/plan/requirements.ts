import type { Guarding } from './annotation.js';
import type { Operation, Requirement, TypePlan } from './plan.js';
import type { Planner } from './planner.js';

/** The field for which a directive is being read. */
export interface Site {
  readonly coordinate: string;
  readonly operation: Operation | undefined;
  readonly parent: TypePlan;
  readonly filterableSubjects: readonly string[];
}

/** `attribute` applies unless the directive names its own; `loaded` is the subject that the field loads. */
export function requirementsOf(
  planner: Planner,
  site: Site,
  guard: Guarding,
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
