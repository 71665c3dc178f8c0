import { GraphQLError } from 'graphql';
import { isObject } from '../../support/values.js';

// MySQL and MariaDB blame the collations: a literal's could have given way, or a parameter's cannot.
const BLAMES_COLLATIONS =
  /^(?:Illegal mix of collations .*COERCIBLE|Conversion from collation .* for parameter)/;

/** Characters that an encoding, as PostgreSQL or MySQL names it, is certain to lack. */
export function lackedBy(encoding: string): RegExp | undefined {
  if (encoding === 'ascii') return /\P{ASCII}/u;
  if (encoding === 'LATIN1') return /[\u0100-\u{10ffff}]/u;
  // MySQL's latin1 is Windows-1252.
  if (encoding === 'latin1') return /(?![€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ])[\u0100-\u{10ffff}]/u;
  const isNarrow = /^(?:latin|win|iso_|koi8|cp|ucs2|utf8mb3)/i.test(encoding);
  return isNarrow ? /[\u{10000}-\u{10ffff}]/u : undefined;
}

/** Rethrows the error of a query by keys, as the client's if it is about one of their characters. */
export function refuseUnencodable(error: unknown): never {
  if (!isEncodingError(error)) throw error;
  throw new GraphQLError('A key has a character that cannot be stored.', {
    extensions: { code: 'BAD_USER_INPUT' },
  });
}

function isEncodingError(error: unknown): boolean {
  if (!isObject(error)) return false;
  const isMysqls = BLAMES_COLLATIONS.test(String(error.message));
  // Prisma keeps the driver's error under `meta`.
  const cause = isObject(error.meta) ? error.meta.driverAdapterError : error.cause;
  return error.code === '22P05' || isMysqls || isEncodingError(cause);
}
