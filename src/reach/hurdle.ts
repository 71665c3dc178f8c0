import type { Condition } from '../ability/conditions/condition.js';
import type { Check } from '../plan/plan.js';
import type { Role } from './role.js';

export type Access = 'always' | 'conditional' | 'never';

/** One of the things that must all hold for a request to get through. */
export interface Hurdle {
  /** The record that the condition is about; empty for the row's own object. */
  readonly target: string;
  /** Words stand for what depends on the request, and so is neither always nor never met. */
  readonly condition: Condition | string;
  readonly reasons: readonly string[];
}

export function onRecord(role: Role, check: Check, target = ''): Hurdle {
  return { target, ...role.permitted(check) };
}

export function inWords(condition: string, reasons: readonly string[] = []): Hurdle {
  return { target: '', condition, reasons };
}

/** For an object that may have any of several types, each with its list of checks. */
export function onAnyType(
  role: Role,
  byType: readonly (readonly Check[])[],
  target: string,
): Hurdle[] {
  const on = (checks: readonly Check[]): Hurdle[] =>
    checks.map((check) => onRecord(role, check, target));
  const shared = byType[0]?.filter((check) => byType.every((each) => each.includes(check))) ?? [];
  const own = byType.map((checks) => on(checks.filter((check) => !shared.includes(check))));
  if (own.every((each) => accessOf(each) === 'always')) return on(shared);
  if (own.every((each) => accessOf(each) === 'never')) return own.flat();
  return [...on(shared), { target, condition: 'passes the checks of its own type', reasons: [] }];
}

/** Hurdles that a request avoids by leaving an input out. */
export function ifGiven(name: string, hurdles: readonly Hurdle[]): Hurdle[] {
  if (accessOf(hurdles) === 'never') {
    const reasons = hurdles.flatMap((each) => (accessOf([each]) === 'never' ? each.reasons : []));
    return [inWords(`nothing is given for ${name}`, reasons)];
  }
  return hurdles.map((hurdle) => ({
    ...hurdle,
    target: [hurdle.target === name ? '' : hurdle.target, `any given ${name}`]
      .filter(Boolean)
      .join(', with '),
  }));
}

export function accessOf(hurdles: readonly Hurdle[]): Access {
  const kinds = hurdles.map(({ condition }) => typeof condition !== 'string' && condition.kind);
  if (kinds.includes('never')) return 'never';
  return kinds.every((kind) => kind === 'always') ? 'always' : 'conditional';
}
