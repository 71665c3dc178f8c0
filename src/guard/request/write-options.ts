import type { GraphQLFieldResolver } from 'graphql';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { Fields } from '../../support/values.js';

/** A function in the `keys` option: the properties that identify the record that a field loads. */
export type KeyFunction<Context> = (
  args: Arguments,
  context: Context,
) => MaybePromise<object | null | undefined>;

/** A function in the `values` option: the properties that an input sets. */
export type ValuesFunction<Context> = (
  input: Arguments,
  told: Told<Context>,
) => MaybePromise<object | undefined>;

/** As graphql types a resolver's. */
type Arguments = Parameters<GraphQLFieldResolver<unknown, unknown>>[1];

interface Told<Context> {
  /** The loaded record; `undefined` for a create. */
  readonly record: Fields | undefined;
  /** The built record around this input. */
  readonly parent: Fields | undefined;
  readonly args: Fields;
  readonly context: Context;
}
