import { isObject } from '../support/values.js';

// `instanceof` must hold between the ES module and the CommonJS copy of this package.
const BRAND = Symbol.for('graphql-cancan.AccessDenied');

export interface AccessDeniedDetails {
  readonly action: string;
  readonly subject: string;
  readonly attribute?: string | undefined;
  readonly record?: object | undefined;
  readonly reason?: string | undefined;
}

/**
 * Thrown by `authorize`. Thrown from a resolver, it becomes a `FORBIDDEN` error.
 *
 * @example
 * throw new AccessDenied({ action: 'export', subject: 'Report', reason: 'Exports are paused.' });
 */
export class AccessDenied extends Error {
  override readonly name = 'AccessDenied';
  declare readonly action: string;
  declare readonly subject: string;
  declare readonly attribute: string | undefined;
  declare readonly reason: string | undefined;
  readonly #record: object | undefined;

  constructor(details: AccessDeniedDetails) {
    super(denialMessage(details));
    this.action = details.action;
    this.subject = details.subject;
    this.attribute = details.attribute;
    this.reason = details.reason;
    this.#record = details.record;
  }

  /** A getter, so that logging or serialising the error shows no record data. */
  get record(): object | undefined {
    return this.#record;
  }

  get [BRAND](): true {
    return true;
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== AccessDenied) return super[Symbol.hasInstance](value);
    return isObject(value) && BRAND in value;
  }
}

export function denialMessage({ action, subject, attribute }: AccessDeniedDetails): string {
  return `Not authorized to ${action} ${subject}${attribute ? `.${attribute}` : ''}.`;
}
