import { builtName } from '../../../plan/added-names.js';
import { keyOf } from '../../../plan/build-keys.js';
import type { Requirement } from '../../../plan/plan.js';
import { isWhole, keyText, looseText } from '../../../source/keys.js';
import { groupBy, memoize } from '../../../support/collections.js';
import { findInTurn, mapTogether } from '../../../support/maybe-promise.js';
import { runSteps, wait, type Steps } from '../../../support/steps.js';
import type { Call } from '../../request/call.js';
import { namesHidden } from '../../request/view.js';
import { badInput } from '../../verdicts/denial.js';
import { refuse } from '../../verdicts/judge.js';
import { Refusal } from '../../verdicts/refusal.js';
import type { Loaded } from '../loads.js';
import type { BuildSite, InputReading, Place } from '../read-input.js';
import type { Draft } from './draft.js';
import { makeDraft, type Order } from './make-draft.js';
import { questioner } from './questions.js';
import { enclosingInput, targetsOf } from './targets.js';

/** Drafts every record and adds it beside its input. Gives them level by level, outermost first. */
export function* draftAll(
  call: Call,
  { builds }: InputReading,
  loaded: Loaded,
  requirements: readonly Requirement[],
): Steps<Refusal | Draft[][]> {
  const { plan } = call.field.runtime;
  const ask = questioner(call, requirements);
  const drafts = new Map<Place | undefined, Draft[]>();
  const assertOnce = onceOnly(call);
  const levels: Draft[][] = [];

  // A level at a time, so that a DataLoader in `values` sees all of it at once.
  for (const sites of byLevel(builds)) {
    const orders: Order[] = [];
    for (const site of sites) {
      const { build } = site;
      const parents = drafts.get(enclosingInput(site)) ?? [undefined];
      for (const input of site.inputs.filter((each) => each !== undefined)) {
        const targets = targetsOf(plan, build, input, loaded);
        const refusal =
          !targets &&
          (yield* wait(findInTurn(build.toUpdate, (check) => refuse(call, 'argument', check))));
        if (refusal) return refusal;
        for (const target of targets ?? []) {
          assertOnce({ site, input, target });
          for (const parent of parents) orders.push({ site, input, target, parent });
        }
      }
    }
    const level = yield* wait(
      mapTogether(orders, (order) => runSteps(makeDraft(call, order, ask))),
    );
    for (const draft of level)
      if (!drafts.get(draft.input)?.push(draft)) drafts.set(draft.input, [draft]);
    levels.push(level);
  }

  for (const site of builds) {
    const { build, holder, inputs } = site;
    const records = inputs.flatMap((input) =>
      input ? (drafts.get(input)?.map(({ record }) => record) ?? []) : null,
    );
    const key = build.isList ? undefined : keyOf(plan, holder.keys.scope, build);
    const isMany = build.isList || key?.isList === true || records.length > 1;
    holder.copy[builtName(build, key)] = isMany ? records : records[0];
  }
  return levels;
}

function byLevel(sites: readonly BuildSite[]): Iterable<BuildSite[]> {
  const depths = new Map<Place | undefined, number>();
  return groupBy(sites, (site) => {
    const depth = (depths.get(enclosingInput(site)) ?? 0) + 1;
    for (const input of site.inputs) if (input) depths.set(input, depth);
    return String(depth);
  }).values();
}

/** Two inputs for one record would each pass by itself, and be stored together. */
function onceOnly({ field, info }: Call): (order: Omit<Order, 'parent'>) => void {
  const namersOf = memoize<string, Map<unknown, Place>>(() => new Map());
  return ({ site: { build }, input, target: { old, key } }) => {
    if (!isWhole(key)) return;
    const namers = namersOf(build.subject);
    const text = keyText(Object.values(key), build.coordinate);
    // Two loads may each fetch a copy of one row, and a loader may give one record for two keys.
    const names = [`${Object.keys(key).join()} ${old ? text : looseText(text)}`, old ?? key];
    const isOnce = names.every((name) => (namers.get(name) ?? input).keys === input.keys);
    for (const name of names) namers.set(name, input);
    if (isOnce) return;
    const what = namesHidden(info, [build.subject]) ? 'record' : build.subject;
    throw badInput(
      `${field.plan.coordinate} was given the same ${what} twice. Merge the two inputs.`,
    );
  };
}
