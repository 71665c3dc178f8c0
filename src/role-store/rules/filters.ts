import { readCallback } from '../../policies/inputs.js';
import { readKnownKeys, readObject } from '../../support/read.js';
import { fail, isList, type Fields } from '../../support/values.js';

interface Kinds {
  string: string;
  number: number;
  boolean: boolean;
}

/** A kind of value, or the list of values to choose from. */
type Parameter = keyof Kinds | readonly Kinds[keyof Kinds][];

export type Signature = Readonly<Record<string, Parameter>>;

type ValuesOf<P extends Signature> = {
  readonly [Name in keyof P]: P[Name] extends readonly (infer Choice)[]
    ? Choice
    : Kinds[P[Name] & keyof Kinds];
};

/** Code that a stored rule can call by name. `defineFilter` makes one. */
export interface Filter<User = unknown, Request = unknown, Values = never> {
  readonly parameters: Signature;
  /** Whether the rule counts in this request. */
  readonly when?: (parameters: Values, user: User, request: Request) => unknown;
  /** Conditions that a record must meet as well as the rule's own. */
  readonly conditions?: (parameters: Values, user: User, request: Request) => Fields;
}

export type Filters = ReadonlyMap<string, Filter<unknown, unknown, Fields>>;

/**
 * Defines a filter for stored rules. Its callbacks run when an ability is loaded, synchronously.
 *
 * @example
 * const onDay = defineFilter({
 *   parameters: { day: [0, 1, 2, 3, 4, 5, 6] },
 *   when: ({ day }) => new Date().getUTCDay() === day,
 * });
 */
export function defineFilter<const P extends Signature, User = unknown, Request = unknown>(
  filter: Filter<User, Request, ValuesOf<P>> & { readonly parameters: P },
): Filter<User, Request> {
  readFilter(filter, 'filter');
  return filter;
}

export function readFilters(filters: unknown): Filters {
  return new Map(
    Object.entries(readObject(filters, 'filters')).map(([name, filter]) => [
      name,
      readFilter(filter, `filters.${name}`),
    ]),
  );
}

function readFilter(filter: unknown, place: string): Filter<unknown, unknown, Fields> {
  const fields = readKnownKeys(filter, place, ['parameters', 'when', 'conditions']);
  if (!('when' in fields || 'conditions' in fields)) fail(`${place} needs when or conditions.`);
  const parameters = Object.entries(readObject(fields.parameters, `${place}.parameters`)).map(
    ([name, kind]) => [name, readParameter(kind, `${place}.parameters.${name}`)] as const,
  );
  const conditions =
    'conditions' in fields && readCallback(fields.conditions, `${place}.conditions`);
  return {
    parameters: Object.fromEntries(parameters),
    ...('when' in fields && { when: readCallback(fields.when, `${place}.when`) }),
    ...(conditions && {
      conditions: (...args) => readObject(conditions(...args), `The result of ${place}.conditions`),
    }),
  };
}

function readParameter(kind: unknown, place: string): Parameter {
  if (kind === 'string' || kind === 'number' || kind === 'boolean') return kind;
  if (isList(kind) && kind.length > 0 && kind.every(isParameterValue)) return [...kind];
  return fail(`${place} must be "string", "number", "boolean" or a list of such values.`);
}

export function isParameterValue(value: unknown): value is Kinds[keyof Kinds] {
  return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}
