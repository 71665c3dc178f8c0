import { NEVER, type Condition } from '../ability/conditions/condition.js';
import type { Check } from '../plan/plan.js';
import type { Demand } from './demand.js';
import type { Role } from './role.js';

export type Access = 'always' | 'conditional' | 'never';

/** One of the things that must all hold for a request to get through. */
export interface Hurdle {
  /** The record that the condition is about; empty for the row's own object. */
  readonly target: string;
  /** Words stand for what depends on the request, and so is neither always nor never met. */
  readonly condition: Condition | string;
  readonly reasons: readonly string[];
  /** The rules that `condition` sums up. */
  readonly rules?: Condition;
  /** What it means, where the above only describes it. Words that hide a rule need this. */
  readonly demands?: readonly Demand[];
}

export function onRecord(role: Role, check: Check, target = ''): Hurdle {
  return { target, ...role.permitted(check) };
}

/** An attribute rule on the row's own object. One for `address.street` leaves the rest of `address`. */
export function onAttribute(role: Role, check: Check): Hurdle[] {
  const { selecting } = role.permitted(check);
  if (!selecting) return [onRecord(role, check)];
  const onPaths = [...selecting.paths].flatMap(([path, permitted]) => {
    const hurdles = onlyWhen(`${path} is selected`, [{ target: '', ...permitted }]);
    return accessOf(hurdles) === 'never'
      ? summedUp(inWords(`${path} is not selected`, permitted.reasons), hurdles)
      : hurdles.map((hurdle) => ({ ...hurdle, target: `where ${path} is selected` }));
  });
  return [{ target: '', ...selecting.none }, ...onPaths];
}

export function inWords(condition: string, reasons: readonly string[] = []): Hurdle {
  return { target: '', condition, reasons };
}

/** Words in place of hurdles, which a comparison still sees. */
export function summedUp(words: Hurdle, hurdles: readonly Hurdle[]): Hurdle {
  return { ...words, demands: hurdles.flatMap(demandsOf) };
}

/** Hurdles that only some requests meet. Their words stay as they are. */
export function onlyWhen(circumstance: string, hurdles: readonly Hurdle[]): Hurdle[] {
  return hurdles.map((hurdle) => ({
    ...hurdle,
    demands: demandsOf(hurdle).map((each) => ({ ...each, when: [...each.when, circumstance] })),
  }));
}

/** For an object that may have any of several types, each with its list of checks. */
export function onAnyType(
  role: Role,
  types: readonly { readonly name: string; readonly checks: readonly Check[] }[],
  target: string,
): Hurdle[] {
  const on = (checks: readonly Check[]): Hurdle[] =>
    checks.map((check) => onRecord(role, check, target));
  const shared =
    types[0]?.checks.filter((check) => types.every(({ checks }) => checks.includes(check))) ?? [];
  const own = types.map(({ name, checks }) =>
    onlyWhen(`${target} is of type ${name}`, on(checks.filter((check) => !shared.includes(check)))),
  );
  if (own.every((each) => accessOf(each) === 'always')) return [...on(shared), ...own.flat()];
  if (own.every((each) => accessOf(each) === 'never')) return own.flat();
  const words = { target, condition: 'passes the checks of its own type', reasons: [] };
  return [...on(shared), summedUp(words, own.flat())];
}

/** Hurdles that a request avoids by leaving an input out. */
export function ifGiven(name: string, hurdles: readonly Hurdle[]): Hurdle[] {
  const optional = onlyWhen(`${name} is given`, hurdles);
  if (accessOf(hurdles) === 'never') {
    const reasons = hurdles.flatMap((each) => (accessOf([each]) === 'never' ? each.reasons : []));
    return [summedUp(inWords(`nothing is given for ${name}`, reasons), optional)];
  }
  return optional.map((hurdle) => ({
    ...hurdle,
    target: [hurdle.target === name ? '' : hurdle.target, `any given ${name}`]
      .filter(Boolean)
      .join(', with '),
  }));
}

export function demandsOf({ target: on, condition, rules, demands }: Hurdle): readonly Demand[] {
  if (demands) return demands;
  if (typeof condition === 'string')
    return [{ on, when: [`it is not so that ${condition}`], condition: NEVER }];
  // The guard may refuse where the rules would not.
  const conditions = condition.kind === 'never' && rules ? [rules, NEVER] : [rules ?? condition];
  return conditions.map((each) => ({ on, when: [], condition: each }));
}

export function accessOf(hurdles: readonly Hurdle[]): Access {
  const kinds = hurdles.map(({ condition }) => typeof condition !== 'string' && condition.kind);
  if (kinds.includes('never')) return 'never';
  return kinds.every((kind) => kind === 'always') ? 'always' : 'conditional';
}
