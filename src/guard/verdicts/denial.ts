import { GraphQLError } from 'graphql';
import { denialMessage } from '../../ability/access-denied.js';
import { andThen, type MaybePromise } from '../../support/maybe-promise.js';
import type { Call } from '../request/call.js';
import { namesHidden } from '../request/view.js';
import type { Refusal } from './refusal.js';

/** The value that takes a refused one's place. Throws where that is an error. */
export function deny(call: Call, refusal: Refusal, isNonNull: boolean): MaybePromise<unknown> {
  const { onUnauthorized } = call.field.runtime.options;
  const { kind, tone, details } = refusal;
  const { coordinate, operation } = call.field.plan;
  const isQuiet = tone === 'quiet' && !isNonNull && operation !== 'subscription';
  if (isQuiet && !onUnauthorized) return null;

  const error = errorFor(call, refusal);
  const { action, subject, attribute, record, reason } = details;
  const { context, info } = call;
  const denial = {
    kind,
    action,
    subject,
    attribute,
    record,
    coordinate,
    reason,
    error,
    context,
    info,
  };

  return andThen(onUnauthorized?.(denial), (value) => {
    if (value instanceof Error) throw value;
    if (tone === 'needsRecord' || operation === 'subscription') throw error;
    if (value !== undefined) return value;
    if (isQuiet) return null;
    throw error;
  });
}

// The reason is left out: that a conditional rule matched is itself a fact about the record.
function errorFor(call: Call, { tone, details, remedy }: Refusal): GraphQLError {
  const { action, subject, attribute = '' } = details;
  const code = tone === 'notFound' ? 'NOT_FOUND' : 'FORBIDDEN';
  const named = tone === 'notFound' ? [] : [action, attribute, `${subject}.${attribute}`];
  if (namesHidden(call.info, [subject, ...named])) {
    const message = tone === 'notFound' ? 'Not found.' : 'Not authorized.';
    return new GraphQLError(message, { extensions: { code } });
  }
  if (tone === 'notFound')
    return new GraphQLError(`${subject} not found.`, { extensions: { code } });
  const remedies =
    ` The ability permits ${action} on some ${subject} records only, and ` +
    (remedy ??
      `${call.field.plan.coordinate} has none to check. Give it one with loads or builds, return ${subject} from a query field, or check in the resolver and add manual: true.`);
  return new GraphQLError(denialMessage(details) + (tone === 'needsRecord' ? remedies : ''), {
    extensions: { code },
  });
}

export function badInput(message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code: 'BAD_USER_INPUT' } });
}
