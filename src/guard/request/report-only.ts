import { abandon } from '../../support/maybe-promise.js';
import type { CanCanOptions } from './options.js';

export function onlyReports(
  reportOnly: CanCanOptions['reportOnly'],
  subject: string,
  context: unknown,
): boolean {
  if (typeof reportOnly === 'object') return reportOnly.includes(subject);
  const answer: unknown =
    typeof reportOnly === 'function' ? reportOnly(subject, context) : reportOnly;
  abandon(answer);
  return answer === true;
}
