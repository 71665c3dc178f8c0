import type { KeyScope } from '../../plan/build-keys.js';
import type {
  BuildPlan,
  InputObjectPlan,
  InputPlan,
  InputValuePlan,
  LoadPlan,
  Plan,
  Usable,
} from '../../plan/plan.js';
import { sameValue } from '../../support/same-value.js';
import { isList, isObject, type Fields } from '../../support/values.js';

/** A request's arguments, or one input object in them. */
export interface Place {
  readonly plan: InputObjectPlan;
  readonly given: Fields;
  /** What the resolver gets, and records are added to: variables may be shared between fields. */
  readonly copy: Record<string, unknown>;
  readonly parent: Place | undefined;
  /** The argument or input field that holds it. */
  readonly via: InputValuePlan | undefined;
  /** What it is the input of. */
  readonly build: BuildPlan | undefined;
  /** The keys that a build here may take. */
  readonly keys: { readonly scope: KeyScope; readonly sites: LoadSite[] };
  /** Shared by the places that describe one record. `parent: { id }`, in its own type, starts anew. */
  readonly about: symbol;
  /** The first two names on the way here that may lead to other records. */
  readonly detours: readonly string[];
  readonly isFilter: boolean;
}

/** One place where a request gives keys to load. */
export interface LoadSite {
  readonly load: LoadPlan;
  readonly holder: Place;
  /** The argument or input field; `undefined` for the field's own `loads`. */
  readonly name: string | undefined;
  /** Null ones included. */
  readonly keys: readonly unknown[];
}

export interface BuildSite {
  readonly build: BuildPlan;
  readonly holder: Place;
  /** One, unless the build takes a list. A null item is `undefined`. */
  readonly inputs: (Place | undefined)[];
}

/** One use of a guarded argument, input field or enum value. */
export interface Use {
  readonly holder: Place;
  readonly via: InputValuePlan;
}

export interface InputReading {
  readonly root: Place;
  readonly uses: ReadonlyMap<Usable, readonly Use[]>;
  readonly loads: readonly LoadSite[];
  /** An enclosing build comes before those within it. */
  readonly builds: readonly BuildSite[];
}

/** Walks the guarded parts of a field's arguments. The keys of `without` are left out of the copy. */
export function readInput(
  plan: Plan,
  input: InputObjectPlan & Partial<Pick<InputPlan, 'load' | 'build'>>,
  args: Fields,
  without?: LoadPlan,
): InputReading {
  const uses = new Map<Usable, Use[]>();
  const loads: LoadSite[] = [];
  const builds: BuildSite[] = [];
  const noteUse = (usable: Usable, use: Use): void => {
    if (usable.guards.length > 0 && !uses.get(usable)?.push(use)) uses.set(usable, [use]);
  };
  const noteLoad = (site: LoadSite): void => {
    loads.push(site);
    site.holder.keys.sites.push(site);
  };

  const readObject = (holder: Place, isUsed: boolean): Fields => {
    for (const via of holder.plan.fields) {
      const { name, load, build } = via;
      const given = Object.hasOwn(holder.given, name) ? holder.given[name] : undefined;
      if (given === undefined) continue;
      // What lies within a declared default is the schema's choice, not the caller's.
      const usesValue = isUsed && !sameValue(given, via.defaultValue);
      if (usesValue) noteUse(via, { holder, via });
      const inputs: BuildSite['inputs'] = [];
      if (build && given !== null) builds.push({ build, holder, inputs });
      holder.copy[name] = readValue(given, via.listDepth, { holder, via }, usesValue, inputs);

      if (!load) continue;
      noteLoad({ load, holder, name, keys: load.isList && isList(given) ? given : [given] });
      if (load === without) Reflect.deleteProperty(holder.copy, name);
    }
    return holder.copy;
  };

  const readValue = (
    value: unknown,
    listDepth: number,
    use: Use,
    isUsed: boolean,
    places: BuildSite['inputs'],
  ): unknown => {
    const type = plan.inputs.get(use.via.typeName);
    if (!type) return value;
    if (listDepth > 0 && isList(value))
      return value.map((item) => readValue(item, listDepth - 1, use, isUsed, places));
    for (const each of type.enumValues)
      if (isUsed && sameValue(each.value, value)) noteUse(each, use);
    const place =
      type.enumValues.length === 0 && isObject(value) ? enter(use, type, value) : undefined;
    places.push(place);
    return place ? readObject(place, isUsed) : value;
  };

  const root: Place = {
    plan: input,
    given: args,
    copy: copyOf(args),
    parent: undefined,
    via: undefined,
    build: input.build,
    keys: { scope: input, sites: [] },
    about: Symbol(),
    detours: [],
    isFilter: false,
  };
  if (input.load) noteLoad({ load: input.load, holder: root, name: undefined, keys: [] });
  if (input.build) builds.push({ build: input.build, holder: root, inputs: [root] });
  readObject(root, true);
  return { root, uses, loads, builds };
}

function enter({ holder, via }: Use, plan: InputObjectPlan, given: Fields): Place {
  const { detours } = holder;
  const isFilter = !via.build && (holder.isFilter || via.isFilter);
  return {
    plan,
    given,
    copy: copyOf(given),
    parent: holder,
    via,
    build: via.build,
    keys: via.ownsKeys ? { scope: plan, sites: [] } : holder.keys,
    about: via.ownsKeys || (!isFilter && repeats(holder, plan)) ? Symbol() : holder.about,
    detours: via.isDetour && detours.length < 2 ? [...detours, via.name] : detours,
    isFilter,
  };
}

function repeats(holder: Place, type: InputObjectPlan): boolean {
  for (let place: Place | undefined = holder; place?.about === holder.about; place = place.parent)
    if (place.plan === type) return true;
  return false;
}

function copyOf(object: Fields): Record<string, unknown> {
  return Object.assign(
    Object.create(Object.getPrototypeOf(object) as object | null) as object,
    object,
  );
}

/** Whether the site loads a record, or else refuses the request. */
export function namesRecords({ name, keys }: LoadSite): boolean {
  return name === undefined || keys.some((key) => key !== null && key !== undefined);
}
