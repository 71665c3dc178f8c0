import { isEnumType, isInputObjectType } from 'graphql';
import { namesRecords, readInput } from '../guard/inputs/read-input.js';
import { builtName } from '../plan/added-names.js';
import { keyOf, type KeyScope } from '../plan/build-keys.js';
import type { BuildPlan, InputValuePlan, LoadPlan, Usable } from '../plan/plan.js';
import type { Fields } from '../support/values.js';
import { recordName, type Audited, type AuditedBuild, type AuditedField } from './audited.js';
import { suppliedTo, type Certainty } from './supplied.js';

export type { Certainty };

/**
 * What the requests of one row send: the input at the row's path, what is required, and defaults.
 * Other optional inputs are left out, since they have rows of their own.
 */
export interface Requests {
  /** By the coordinate of an argument, input field or enum value. */
  readonly used: ReadonlyMap<string, Certainty>;
  /** By the same: the ways by which every request reaches it. */
  readonly routes: ReadonlyMap<string, readonly Route[]>;
  /** By the coordinate of the key. */
  readonly loaded: ReadonlyMap<string, Certainty>;
  readonly built: readonly Built[];
}

interface Route {
  readonly detours: readonly string[];
  readonly name: string;
  readonly usable: Usable;
}

export interface Built {
  readonly build: AuditedBuild;
  /** The input that may be left out, or be empty. */
  readonly name: string;
  readonly as: string;
  readonly certainty: Certainty;
  readonly key: LoadPlan | undefined;
  /** Every request that builds it gives its key. */
  readonly hasKey: boolean;
  readonly supplied: ReadonlyMap<string, Certainty>;
}

/** An input object that the requests may send. */
interface Position {
  readonly certainty: Certainty;
  readonly detours: readonly string[];
  /** The keys around it, and those of them that are given whenever their scope is. */
  readonly keys: { readonly scope: KeyScope; readonly given: Set<LoadPlan> };
  /** It is sent whenever that scope is. */
  readonly isSure: boolean;
}

interface Sent {
  readonly plan: BuildPlan;
  readonly name: string;
  readonly at: Position;
  readonly named?: string | undefined;
  readonly byDefault?: readonly Fields[];
}

/** `path` names an argument, then input fields, and perhaps an enum value. */
export function requestsAt(
  audited: Audited,
  field: AuditedField,
  path: readonly string[],
): Requests {
  const { plan } = audited;
  const { input } = field;
  const used = new Map<string, Certainty>();
  const routes = new Map<string, Route[]>();
  const loaded = new Map<string, Certainty>();
  const sent: Sent[] = [];
  const note = (notes: typeof used, coordinate: string, certainty: Certainty): void => {
    if (notes.get(coordinate) !== 'certain') notes.set(coordinate, certainty);
  };
  const use = (usable: Usable, name: string, { certainty, detours }: Position): void => {
    const { coordinate } = usable;
    note(used, coordinate, certainty);
    if (certainty === 'certain')
      routes.set(coordinate, [...(routes.get(coordinate) ?? []), { detours, name, usable }]);
  };
  const enter = (value: InputValuePlan, at: Position, isSent: boolean): Position => {
    const scope = value.ownsKeys && plan.inputs.get(value.typeName);
    return {
      certainty: isSent ? at.certainty : 'possible',
      detours: value.isDetour ? [...at.detours, value.name] : at.detours,
      keys: scope ? { scope, given: new Set() } : at.keys,
      isSure: !!scope || (at.isSure && isSent),
    };
  };

  const send = (value: InputValuePlan, at: Position, rest?: readonly string[]): void => {
    const { name, load, build } = value;
    if (load && at.isSure) at.keys.given.add(load);
    // Input types may hold lists of themselves.
    if (at.certainty === 'possible' && used.has(value.coordinate)) return;
    use(value, name, at);
    // Even a required list may be empty.
    const inside = enter(value, at, !!rest || value.listDepth === 0);
    if (load) note(loaded, load.coordinate, inside.certainty);
    if (build) sent.push({ plan: build, name, at: inside, named: rest?.[0] });

    const { fields = [], enumValues = [] } = plan.inputs.get(value.typeName) ?? {};
    const mustPick = !rest?.length && offersNoFreeChoice(audited, value.typeName);
    for (const each of enumValues) {
      if (each.name === rest?.[0]) use(each, name, at);
      else if (mustPick) note(used, each.coordinate, 'possible');
    }
    if (mustPick)
      for (const each of fields) send(each, { ...inside, certainty: 'possible', isSure: false });
    else fill(fields, inside, rest ?? []);
  };

  // A default is not a use, but the keys in it are loaded and its inputs are built.
  const leaveOut = (value: InputValuePlan, at: Position): void => {
    const args = { [value.name]: value.defaultValue };
    const { loads, builds } = readInput(plan, { fields: [value], parts: [] }, args);
    const isFixed = value.isNonNull && value.listDepth === 0;
    for (const { load } of loads.filter(namesRecords)) {
      const isCertain = isFixed && load === value.load;
      note(loaded, load.coordinate, isCertain ? at.certainty : 'possible');
      if (isCertain && at.isSure) at.keys.given.add(load);
    }
    for (const { build, inputs } of builds) {
      const inside = enter(value, at, isFixed && build === value.build);
      const scope = inputs[0]?.via?.ownsKeys ? inputs[0].keys.scope : inside.keys.scope;
      const keys =
        scope === inside.keys.scope ? inside.keys : { scope, given: new Set<LoadPlan>() };
      const byDefault = inputs.flatMap((each) => (each ? [each.given] : []));
      sent.push({ plan: build, name: value.name, at: { ...inside, keys }, byDefault });
    }
  };

  const fill = (
    values: readonly InputValuePlan[],
    at: Position,
    [next, ...rest]: readonly string[],
  ): void => {
    for (const value of values) {
      if (value.name === next) send(value, at, rest);
      else if (value.isNonNull && value.defaultValue === undefined) send(value, at);
      else leaveOut(value, at);
    }
  };

  if (!input) return { used, routes, loaded, built: [] };
  const keys = { scope: input, given: new Set(input.load && [input.load]) };
  const root: Position = { certainty: 'certain', detours: [], keys, isSure: true };
  if (input.load) note(loaded, input.load.coordinate, 'certain');
  if (input.build) sent.push({ plan: input.build, name: input.build.as, at: root, named: path[0] });
  fill(input.fields, root, path);
  return {
    used,
    routes,
    loaded,
    built: sent.flatMap((each) => builtFrom(audited, field, loaded, each)),
  };
}

function builtFrom(
  audited: Audited,
  field: AuditedField,
  loaded: Requests['loaded'],
  { plan, name, at, named, byDefault = [] }: Sent,
): Built[] {
  const build = field.input?.builds.find(({ coordinate }) => coordinate === plan.coordinate);
  if (!build) return [];
  const key = keyOf(audited.plan, at.keys.scope, build);
  const hasKey = !!key && at.keys.given.has(key);
  // An empty list of keys builds nothing.
  const mayBeEmpty = !!key?.isList && loaded.get(key.coordinate) !== 'certain';
  return [
    {
      build,
      name: mayBeEmpty ? recordName(field, key) : name,
      as: recordName(field, build, builtName(build, key)),
      certainty: mayBeEmpty ? 'possible' : at.certainty,
      key,
      hasKey,
      supplied: suppliedTo(audited, field, build, named, byDefault),
    },
  ];
}

/** An enum, or a `@oneOf` input, of which every member is guarded. */
function offersNoFreeChoice({ schema, plan }: Audited, typeName: string): boolean {
  const type = schema.getType(typeName);
  const planned = plan.inputs.get(typeName);
  if (isEnumType(type)) return planned?.enumValues.length === type.getValues().length;
  return (
    isInputObjectType(type) &&
    type.isOneOf &&
    planned?.fields.length === Object.keys(type.getFields()).length
  );
}
