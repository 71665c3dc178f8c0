import { isAboutRows } from '../../plan/filters.js';
import { flatName } from '../../plan/names.js';
import type { InputPlan, Requirement, Usable } from '../../plan/plan.js';
import { requirementsOfUse } from '../../plan/requirements.js';
import { memoize } from '../../support/collections.js';
import type { Call } from '../request/call.js';
import { holdingsOf, type Holdings } from './holdings.js';
import type { InputReading, Use } from './read-input.js';

/** A requirement, with the records that stand in for the one it lacks in this request. */
export interface Demand {
  readonly requirement: Requirement;
  /** With `nothing`, it must hold for every record. */
  readonly settledBy: 'records' | 'results' | 'nothing';
  /** It guards an input that chooses records, so what it hides could show in which are chosen. */
  readonly isFilter: boolean;
}

/** The field's own requirements, then those of the inputs that the request uses. */
export function demandsOf(call: Call, input: InputPlan, reading: InputReading): Demand[] {
  const { plan } = call.field.runtime;
  const holdings = memoize((on: Requirement['on']) =>
    memoize((subject: string) => holdingsOf(plan, reading, subject, on)),
  );
  const demand = (requirement: Requirement, usable?: Usable): Demand => {
    const { on, check } = requirement;
    if (on === 'parent' || on === 'arguments') return ofField(requirement, false);
    const held = holdings(on)(check.subject);
    return usable
      ? ofInput(call, input, requirement, usable, reading.uses.get(usable) ?? [], held)
      : ofField(requirement, held.any);
  };
  // The parent does not speak for other rows of its subject, in a filter on one of their columns.
  const alsoOfRows = (requirement: Requirement, usable: Usable): Requirement[] => {
    const { subject, attribute = '' } = requirement.check;
    const isOnRows =
      requirement.on === 'parent' &&
      input.site.filterableSubjects.includes(subject) &&
      plan.rowNames(input.site.parent.name).columns.includes(flatName(attribute)) &&
      reading.uses.get(usable)?.some(inFilter);
    return isOnRows ? [{ ...requirement, on: 'subject', filtersResult: true }] : [];
  };
  return [
    ...call.field.plan.requirements.map((each) => demand(each)),
    ...[...reading.uses.keys()].flatMap((usable) =>
      requirementsOfUse(plan, input, usable)
        .flatMap((each) => [each, ...alsoOfRows(each, usable)])
        .map((each) => demand(each, usable)),
    ),
  ];
}

export function ofField(requirement: Requirement, hasRecords: boolean): Demand {
  const settledBy = hasRecords ? 'records' : requirement.filtersResult ? 'results' : 'nothing';
  return { requirement, settledBy, isFilter: false };
}

/** Records settle an input's check only if every use of it is about those records. */
function ofInput(
  { field }: Call,
  { site }: InputPlan,
  requirement: Requirement,
  usable: Usable,
  uses: readonly Use[],
  held: Holdings,
): Demand {
  const { on, check } = requirement;
  const { result } = field.plan;

  const returnsSubject =
    (on === 'subject' || uses.some(inFilter)) && site.filterableSubjects.includes(check.subject);
  const returnsMany = returnsSubject && !!result && (result.nonNull.length > 1 || !!result.nodes);
  const rows = field.runtime.plan.rowNames(
    returnsSubject ? (result?.nodes ?? result?.objects)?.typeName : check.subject,
  );
  const isDirect = ({ holder, via }: Use): boolean =>
    isAboutRows(rows, holder.detours, via.name, usable, check.attribute);
  const hasRecord = (use: Use): boolean => {
    if (!inFilter(use)) return !returnsMany && held.speakFor(use.holder);
    // With no subject, the directive itself says that it is about the loaded record.
    if (on === 'loaded' && !returnsSubject) return isDirect(use) && held.speakFor(use.holder);
    return held.narrow(use.holder) && isAboutRows(rows, [], use.via.name, usable, check.attribute);
  };

  const open = uses.filter((use) => !hasRecord(use));
  if (open.length === 0) return { requirement, settledBy: 'records', isFilter: false };
  const settledBy = returnsSubject && open.every(isDirect) ? 'results' : 'nothing';
  return { requirement, settledBy, isFilter: returnsSubject || (held.any && open.some(inFilter)) };
}

function inFilter({ holder, via }: Use): boolean {
  return holder.isFilter || via.isFilter;
}
