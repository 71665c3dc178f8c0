import type { AccessDeniedDetails } from '../../ability/access-denied.js';
import type { DenialKind } from '../request/listeners.js';

/**
 * `quiet` is null where the field allows it. `needsRecord` is a check that no record was at hand
 * for: the schema's author must hear of it, so no handler can turn it into a value.
 */
export type Tone = 'quiet' | 'forbidden' | 'notFound' | 'needsRecord';

/** A failed check on its way out. A list drops it; anywhere else it becomes a denial. */
export class Refusal {
  constructor(
    readonly kind: DenialKind,
    readonly details: AccessDeniedDetails,
    readonly tone: Tone = kind === 'object' || kind === 'field' ? 'quiet' : 'forbidden',
    /** For `needsRecord`, in place of the usual advice. */
    readonly remedy?: string,
  ) {}
}
