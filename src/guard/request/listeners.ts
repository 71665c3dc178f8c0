import type { GraphQLError, GraphQLResolveInfo } from 'graphql';
import type { Rule } from '../../ability/rule.js';

export type DenialKind =
  'object' | 'field' | 'argument' | 'mutation' | 'subscription' | 'load' | 'resolver';

interface Asked<Context> {
  readonly kind: DenialKind;
  readonly action: string;
  readonly subject: string;
  readonly attribute: string | undefined;
  readonly record: object | undefined;
  /** The field being resolved, such as `Query.post`. */
  readonly coordinate: string;
  /** What the deciding rule gave to `because`. */
  readonly reason: string | undefined;
  readonly context: Context;
  readonly info: GraphQLResolveInfo;
}

/**
 * What `onUnauthorized` is told.
 *
 * @example
 * onUnauthorized: ({ coordinate }) => (coordinate === 'User.email' ? 'hidden' : undefined)
 */
export interface Denial<Context = unknown> extends Asked<Context> {
  /** The default error. It holds no record data, so it is safe to throw. */
  readonly error: GraphQLError;
}

/**
 * What `onDecision` is told.
 *
 * @example
 * onDecision: ({ allowed, action, subject, coordinate }) => log.info({ allowed, action, subject, coordinate })
 */
export interface Decision<Context = unknown> extends Asked<Context> {
  readonly allowed: boolean;
  /** `false` under `reportOnly`, where the request goes on whatever the answer. */
  readonly enforced: boolean;
  /** What a check that is not enforced threw. */
  readonly error?: unknown;
  /** Where in the response; for a dropped item, its list. */
  readonly path: readonly (string | number)[];
  /** The deciding rule, if one rule decided. */
  readonly rule: Rule | undefined;
}
