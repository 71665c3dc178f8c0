import type { GraphQLFieldResolver, GraphQLTypeResolver } from 'graphql';
import type { AnyAbility } from '../../ability/foreign/authority-of.js';
import { isName } from '../../plan/annotation.js';
import type { Problem } from '../../plan/problems.js';
import type { LoadOptions, Source } from '../../source/source.js';
import { didYouMean } from '../../support/did-you-mean.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { isList, isObject, isPlainObject, kindOf } from '../../support/values.js';
import type { Decision, Denial } from './listeners.js';
import type { KeyFunction, ValuesFunction } from './write-options.js';

type Loaded =
  readonly (object | null | undefined)[] | ReadonlyMap<unknown, object | null | undefined>;

/**
 * Fetches records by key, in any order, or as a `Map` from key to record.
 *
 * @example
 * const loadPosts: Loader<Context> = (ids, { db }) => db.findPosts(ids);
 */
export type Loader<Context = unknown> = {
  // A method, so that a loader may declare the type of its keys.
  load(keys: unknown[], context: Context, options: LoadOptions): MaybePromise<Loaded>;
}['load'];

/** The options of `applyCanCan`. */
export interface CanCanOptions<Context = unknown> {
  /** Finds the request's ability. The default reads `context.ability`. */
  readonly ability?: (context: Context) => MaybePromise<AnyAbility | null | undefined>;
  /** Called once per denial. What it returns becomes the field's value; `undefined` keeps the default. */
  readonly onUnauthorized?: (denial: Denial<Context>) => unknown;
  /** Called for every decision, allowed or not. If it throws or rejects, the field fails. */
  readonly onDecision?: (decision: Decision<Context>) => unknown;
  /** By subject, for `loads`. */
  readonly loaders?: Readonly<Record<string, Loader<Context>>>;
  /** By subject: the database that it lives in. */
  readonly sources?: Readonly<Record<string, Source<Context>>>;
  /** By coordinate, for `loads` on a field: the properties that identify its record. */
  readonly keys?: Readonly<Record<string, KeyFunction<Context>>>;
  /** By input type, or by the coordinate of a field, for `builds`: the properties that it sets. */
  readonly values?: Readonly<Record<string, ValuesFunction<Context>>>;
  /** Wraps each mutation that loads or builds. Its rows are locked, and judged again as they are stored. */
  readonly transaction?: (context: Context, run: (context: Context) => Promise<unknown>) => unknown;
  /** Guards each object type that has no directive. */
  readonly defaultAction?: string;
  /** Refuses a schema with a root field or type that is neither guarded nor public. */
  readonly strict?: boolean;
  /** By subject, the only attributes that rules may hide in output. Other fields need no wrapper. */
  readonly attributeRules?: Readonly<Record<string, readonly string[]>>;
  /** The checks on all subjects, on these, or where this gives `true`, tell `onDecision` and refuse nothing. */
  readonly reportOnly?:
    boolean | readonly string[] | ((subject: string, context: Context) => boolean);
  /** Records denials for `addDebugExtensions`. It reveals the rules, so keep it out of production. */
  readonly debug?: boolean;
  /** The default is `canCan`. */
  readonly directiveName?: string;
  /** Give the server's own, if it replaces graphql's default. */
  readonly fieldResolver?: GraphQLFieldResolver<never, never>;
  /** Give the server's own, if it replaces graphql's default. */
  readonly typeResolver?: GraphQLTypeResolver<never, never>;
  /** The most edges in one page. The default is 1,000. */
  readonly maxPageSize?: number;
  /** The most keys that one field may load, and the most records that it may build. The default is 10,000. */
  readonly maxLoadKeys?: number;
}

type Kind = readonly [expected: string, accepts: (value: unknown) => boolean];

const isFunction = (value: unknown): boolean => typeof value === 'function';
const isNames = (value: unknown): boolean => isList(value) && value.every(isName);
const bySubject = (accepts: Kind[1]) => (value: unknown) =>
  isPlainObject(value) && Object.values(value).every(accepts);

const FUNCTION: Kind = ['a function', isFunction];
const FLAG: Kind = ['true or false', (value) => typeof value === 'boolean'];
const NAME: Kind = ['a non-empty string, with no space around it', isName];
const LIMIT: Kind = [
  'a whole number above 0',
  (value) => Number.isSafeInteger(value) && Number(value) > 0,
];

const KINDS = new Map<string, Kind>(
  Object.entries({
    ability: FUNCTION,
    onUnauthorized: FUNCTION,
    onDecision: FUNCTION,
    loaders: ['an object with a function for each subject', bySubject(isFunction)],
    sources: [
      'an object with a source for each subject',
      bySubject((each) => isObject(each) && isFunction(each.query) && isFunction(each.load)),
    ],
    keys: ['an object with a function for each field', bySubject(isFunction)],
    values: ['an object with a function for each input type or field', bySubject(isFunction)],
    transaction: FUNCTION,
    defaultAction: NAME,
    strict: FLAG,
    attributeRules: ['an object with a list of names for each subject', bySubject(isNames)],
    reportOnly: [
      'true, a list of subjects or a function',
      (value) => typeof value === 'boolean' || isNames(value) || isFunction(value),
    ],
    debug: FLAG,
    directiveName: NAME,
    fieldResolver: FUNCTION,
    typeResolver: FUNCTION,
    maxPageSize: LIMIT,
    maxLoadKeys: LIMIT,
  } satisfies Record<keyof CanCanOptions, Kind>),
);

/** Keeps the valid options, so that start-up can go on and find the other mistakes too. */
export function readOptions(given: unknown): { options: CanCanOptions; problems: Problem[] } {
  if (!isPlainObject(given)) {
    return {
      options: {},
      problems: [{ coordinate: 'options', message: `Pass a plain object, not ${kindOf(given)}.` }],
    };
  }
  const options: Record<string, unknown> = {};
  const problems: Problem[] = [];
  for (const [name, value] of Object.entries(given)) {
    const coordinate = `options.${name}`;
    const [expected, accepts] = KINDS.get(name) ?? [];
    if (!accepts)
      problems.push({
        coordinate,
        message: `There is no such option.${didYouMean(name, KINDS.keys())}`,
      });
    else if (accepts(value)) options[name] = value;
    else if (value !== undefined)
      problems.push({ coordinate, message: `It must be ${expected ?? ''}.` });
  }
  return { options, problems };
}
