import { getNullableType, isEnumType, isInputObjectType, isRequiredInputField } from 'graphql';
import { readInput } from '../guard/inputs/read-input.js';
import type { BuildPlan, InputValuePlan } from '../plan/plan.js';
import { isObject } from '../support/values.js';
import type { Audited, AuditedField } from './audited.js';

export type Certainty = 'certain' | 'possible';

/**
 * What the requests of one row send: the input at the row's path, what is required, and defaults.
 * Other optional inputs are left out, since they have rows of their own.
 */
export interface Requests {
  /** By the coordinate of an argument, input field or enum value. */
  readonly used: ReadonlyMap<string, Certainty>;
  /** By the coordinate of the key. */
  readonly loaded: ReadonlyMap<string, Certainty>;
  readonly built: readonly Built[];
}

export interface Built {
  readonly build: BuildPlan;
  readonly certainty: Certainty;
  readonly supplied: ReadonlyMap<string, Certainty>;
}

/** `path` names an argument, then input fields, and perhaps an enum value. */
export function requestsAt(
  audited: Audited,
  field: AuditedField,
  path: readonly string[],
): Requests {
  const { plan } = audited;
  const used = new Map<string, Certainty>();
  const loaded = new Map<string, Certainty>();
  const note = (notes: typeof used, coordinate: string, certainty: Certainty): void => {
    if (notes.get(coordinate) !== 'certain') notes.set(coordinate, certainty);
  };

  const send = (value: InputValuePlan, certainty: Certainty, rest?: readonly string[]): void => {
    // Input types may hold lists of themselves.
    if (certainty === 'possible' && used.has(value.coordinate)) return;
    note(used, value.coordinate, certainty);
    // Even a required list may be empty.
    const contents = rest || value.listDepth === 0 ? certainty : 'possible';
    if (value.load) note(loaded, value.coordinate, contents);

    const { fields = [], enumValues = [] } = plan.inputs.get(value.typeName) ?? {};
    const mustPick = !rest?.length && offersNoFreeChoice(audited, value.typeName);
    for (const { coordinate } of enumValues) {
      if (coordinate === `${value.typeName}.${rest?.[0] ?? ''}`) note(used, coordinate, contents);
      else if (mustPick) note(used, coordinate, 'possible');
    }
    if (mustPick) for (const each of fields) send(each, 'possible');
    else fill(fields, contents, rest ?? []);
  };

  const fill = (
    values: readonly InputValuePlan[],
    certainty: Certainty,
    [next, ...rest]: readonly string[],
  ): void => {
    for (const value of values) {
      if (value.name === next) send(value, certainty, rest);
      else if (value.isNonNull && value.defaultValue === undefined) send(value, certainty);
      else {
        // A default is not a use, but the keys in it are loaded.
        const { sites } = readInput(plan, [value], { [value.name]: value.defaultValue });
        const isFixed = value.isNonNull && value.load?.isList === false;
        for (const { load } of sites.filter(({ keys }) => keys.length > 0))
          note(loaded, load.coordinate, isFixed ? certainty : 'possible');
      }
    }
  };

  fill(field.input?.arguments ?? [], 'certain', path);
  const built = field.input?.builds.flatMap((build) => builtAt(field, build, path)) ?? [];
  return { used, loaded, built };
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

function builtAt(field: AuditedField, build: BuildPlan, path: readonly string[]): Built[] {
  const value = field.input?.arguments.find(({ name }) => name === build.argument);
  const isOnPath = path[0] === build.argument;
  const isCertain = isOnPath || value?.isNonNull;
  const byDefault = !isOnPath && isObject(value?.defaultValue) ? value.defaultValue : undefined;
  if (!isCertain && !byDefault) return [];

  const argument = field.definition.args.find(({ name }) => name === build.argument);
  const type = argument && getNullableType(argument.type);
  const definitions = isInputObjectType(type) ? type.getFields() : {};
  const mustPick = isInputObjectType(type) && type.isOneOf && !(isOnPath && path.length > 1);
  const supplied = new Map<string, Certainty>();
  for (const { name, defaultValue } of build.attributes) {
    const definition = definitions[name];
    // A default counts as supplied where it changes the loaded record.
    const mayChange = !build.isCreate && defaultValue !== undefined;
    if ((isOnPath && path[1] === name) || (definition && isRequiredInputField(definition)))
      supplied.set(name, 'certain');
    else if (mayChange || mustPick || (byDefault && Object.hasOwn(byDefault, name)))
      supplied.set(name, 'possible');
  }
  return [{ build, certainty: isCertain ? 'certain' : 'possible', supplied }];
}
