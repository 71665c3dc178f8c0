// Which record a build changes: the one that the only key of its subject names, among the inputs
// of the field or, where an input owns its keys, among that input's fields.
import { groupBy, unique } from '../support/collections.js';
import { holdersIn, twoWithin, typesWithin } from './input-graph.js';
import type {
  BuildPlan,
  FieldPlan,
  InputObjectPlan,
  InputValuePlan,
  LoadPlan,
  Plan,
} from './plan.js';
import type { Planner } from './planner.js';

/** A field's input, or the plan of an input that owns its keys. */
export interface KeyScope extends InputObjectPlan {
  readonly load?: LoadPlan | undefined;
}

interface Update {
  readonly build: BuildPlan;
  /** The object to which its records are added. */
  readonly holder: InputObjectPlan;
}

interface Contents {
  readonly keys: ReadonlyMap<string, readonly LoadPlan[]>;
  readonly updates: readonly Update[];
}

const sharesKeys = ({ ownsKeys }: InputValuePlan): boolean => !ownsKeys;

/** `undefined` for a build that only creates. Start-up has seen to it that there is no second. */
export function keyOf(
  plan: Pick<Plan, 'keysAmong'>,
  scope: KeyScope,
  build: BuildPlan,
): LoadPlan | undefined {
  return build.toUpdate.length > 0 ? keysOf(plan, scope, build.subject)[0] : undefined;
}

function keysOf(
  plan: Pick<Plan, 'keysAmong'>,
  { load, fields }: KeyScope,
  subject: string,
): readonly LoadPlan[] {
  const among = plan.keysAmong(fields, subject);
  return load?.subject === subject ? [load, ...among] : among;
}

export function keyFinder(
  inputs: Plan['inputs'],
  contentsOf = contentsFinder(inputs),
): Plan['keysAmong'] {
  // A type that two values share is listed twice: each of them loads a record of its own.
  return (values, subject) => {
    const keys: LoadPlan[] = [];
    for (const value of values) {
      if (value.load?.subject === subject) keys.push(value.load);
      keys.push(...(contentsOf(value)?.keys.get(subject) ?? []));
    }
    return keys;
  };
}

/** What lies within a value and shares the keys of what is around it. */
function contentsFinder(inputs: Plan['inputs']): (value: InputValuePlan) => Contents | undefined {
  const holders = holdersIn(inputs, sharesKeys);
  const known = new Map<string, Contents>();
  return (value) => {
    if (value.ownsKeys || !inputs.has(value.typeName)) return undefined;
    if (known.has(value.typeName)) return known.get(value.typeName);
    const within = typesWithin(inputs, [value], sharesKeys);
    const types = [...within.values()];
    const loads = [...types, ...types.flatMap((type) => heldTwice(inputs, type))].flatMap(
      ({ fields }) => fields.flatMap(({ load }) => load ?? []),
    );
    const contents = {
      keys: groupBy(loads, ({ subject }) => subject),
      updates: [...within.values()].flatMap(updatesIn),
    };
    // Types that lead to each other hold the same, so linked filters are walked once.
    const linked = new Set([value.typeName]);
    for (const name of linked) {
      known.set(name, contents);
      for (const holder of holders.get(name) ?? []) if (within.has(holder)) linked.add(holder);
    }
    return contents;
  };
}

/** Types of nothing but keys that two fields share, as in `{ from: PostRef, to: PostRef }`. */
function heldTwice(inputs: Plan['inputs'], { fields }: InputObjectPlan): InputObjectPlan[] {
  return [...groupBy(fields.filter(sharesKeys), ({ typeName }) => typeName)]
    .flatMap(([name, values]) => (values.length > 1 ? (inputs.get(name) ?? []) : []))
    .filter((type) => type.fields.every(({ load }) => load));
}

function updatesIn(holder: InputObjectPlan): Update[] {
  return holder.fields.filter(sharesKeys).flatMap(({ build }) => asUpdate(build, holder));
}

function asUpdate(build: BuildPlan | undefined, holder: InputObjectPlan): Update[] {
  return build?.toUpdate.length ? [{ build, holder }] : [];
}

export function reportKeyMistakes(
  planner: Planner,
  fields: ReadonlyMap<string, FieldPlan>,
  inputs: Plan['inputs'],
): void {
  const contentsOf = contentsFinder(inputs);
  const finder = { keysAmong: keyFinder(inputs, contentsOf) };
  const updating = twoWithin(holdersIn(inputs, sharesKeys), (name) => {
    const type = inputs.get(name);
    return type ? updatesIn(type) : [];
  });
  const reported = new Set<BuildPlan>();
  const check = (scope: KeyScope, own: readonly Update[], owner: string | undefined): void => {
    const nested = scope.fields
      .filter(({ typeName }) => updating.has(typeName))
      .map((value) => contentsOf(value)?.updates ?? []);
    for (const updates of [own, updatesIn(scope), ...unique(nested)]) {
      for (const update of updates) {
        const mistake = mistakeIn(update, keysOf(finder, scope, update.build.subject), owner);
        if (!mistake || reported.has(update.build)) continue;
        reported.add(update.build);
        planner.report(update.build.coordinate, mistake);
      }
    }
  };

  const ofFields = [...fields.values()].flatMap(({ input }) => input ?? []);
  for (const input of ofFields) check(input, asUpdate(input.build, input), undefined);
  const reachable = typesWithin(
    inputs,
    ofFields.flatMap((input) => input.fields),
  );
  for (const holder of [...ofFields, ...reachable.values()]) {
    for (const { ownsKeys, typeName, build } of holder.fields) {
      const type = ownsKeys && inputs.get(typeName);
      if (type) check(type, asUpdate(build, holder), typeName);
    }
  }
}

function mistakeIn(
  { build, holder }: Update,
  [key, second]: readonly LoadPlan[],
  owner: string | undefined,
): string | undefined {
  const { subject, isList, as, asList, toUpdate } = build;
  if (!key || second || (key.isList && isList)) {
    const actions = unique(toUpdate.map(({ action }) => action)).join(' and ');
    const loader = owner ? `each ${owner}` : 'the field';
    return `To ${actions} a ${subject}, ${loader} must load exactly one. Put loads: "${subject}" on a single key.`;
  }
  const isTaken = (name: string): boolean =>
    holder.parts.some((part) => part.name === name) ||
    holder.fields.some((value) => value.load?.as === name || value.build?.as === name);
  return key.isList && asList !== as && isTaken(asList)
    ? `The name "${asList}" for its record is taken. Choose another with "as".`
    : undefined;
}
