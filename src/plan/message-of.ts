import { GraphQLError } from 'graphql';
import { isObject } from '../support/values.js';

/** What went wrong and, for SDL, where. Never a stack trace. */
export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && error.errors.length > 0)
    return error.errors.map(messageOf).join('\n');
  if (error instanceof GraphQLError) {
    const { source, locations: [at] = [], message } = error;
    if (source && at) return `${source.name}:${at.line}:${at.column}: ${message}`;
  }
  return isObject(error) && typeof error.message === 'string' ? error.message : String(error);
}
