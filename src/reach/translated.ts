import { ALWAYS, not, type Condition } from '../ability/conditions/condition.js';
import { runtimeOf } from '../guard/request/runtime.js';
import type { BuildPlan, Check } from '../plan/plan.js';
import type { Audited, AuditedBuild } from './audited.js';
import { ifGiven, onRecord, type Hurdle } from './hurdle.js';
import { ANY_OTHER, type Role } from './role.js';

/** Stands on a record for the name of the attribute, so that one condition covers them all. */
const SET = 'set by values';

/** The functions of the `values` option that translate its input. Plain SDL has no options. */
export function translatorsOf({ schema }: Audited, { typeName, coordinate }: BuildPlan): unknown[] {
  const values = runtimeOf(schema)?.options.values ?? {};
  return [typeName ?? '', coordinate]
    .filter((name) => Object.hasOwn(values, name))
    .map((name) => values[name]);
}

export function isTranslated(audited: Audited, build: BuildPlan): boolean {
  return translatorsOf(audited, build).length > 0;
}

/** `values` may set any attribute in any request, and each is checked as if it were sent. */
export function onValues(role: Role, build: AuditedBuild, check: Check, target: string): Hurdle[] {
  const { listed, narrowed } = role.attributesOf(check);
  if (narrowed.length === 0) return [];
  const on = (attribute: string): Hurdle => onRecord(role, { ...check, attribute }, target);
  const where = (test: Condition, attribute: string): Condition => ({
    kind: 'and',
    conditions: [test, role.permitted({ ...check, attribute }).rules],
  });
  const conditions = [
    ...listed.map((value) => where({ kind: 'equals', property: SET, value }, value)),
    where(not({ kind: 'in', property: SET, values: listed }), ANY_OTHER),
  ];
  const demands = [
    { on: target, when: ['values sets an attribute'], condition: { kind: 'or', conditions } },
  ] as const;
  // A part of the input has a row of its own.
  const inWords = narrowed
    .filter((name) => !build.attributes.some(({ property }) => property === name))
    .flatMap((name) =>
      ifGiven(`${name === ANY_OTHER ? 'unlisted attribute' : name} from values`, [on(name)]),
    );
  return [
    ...inWords.map((hurdle) => ({ ...hurdle, demands: [] })),
    { target, condition: ALWAYS, reasons: [], demands },
  ];
}
