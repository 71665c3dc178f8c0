import { hasEquals } from '../../ability/conditions/equatable.js';
import { readName } from '../../ability/rule.js';
import { copyWith } from '../../ability/snapshot.js';
import { readList } from '../../support/read.js';
import { fail, isDate, isList, isObject, isPlainObject, reject } from '../../support/values.js';

type Resolve = (attribute: string, operator: string | undefined, place: string) => unknown;

const LIST_OPERATORS: readonly unknown[] = ['$in', '$nin'];

/** Replaces each `{ $user: 'team.id' }` with the user's value, which can only ever be a value. */
export function withUserValues(conditions: unknown, place: string, user: unknown): unknown {
  return replaceReferences(conditions, place, (attribute, operator, at) => {
    const value = attribute
      .split('.')
      .reduce((owner, key) => (isObject(owner) ? owner[key] : undefined), user);
    const source = `${at}: user.${attribute}`;
    // Every text begins with the empty one.
    if (operator === '$startsWith') return readName(value, source);
    const wantsList = LIST_OPERATORS.includes(operator) || (operator === '$has' && isList(value));
    return wantsList ? readList(value, source, readUserValue) : readUserValue(value, source);
  });
}

/** Replaces each reference with a text of its own, so that a rule can be checked with no user. */
export function withStandIns(conditions: unknown, place: string): unknown {
  return replaceReferences(conditions, place, (attribute, operator) =>
    // Closed at both ends, so that no stand-in begins with another.
    LIST_OPERATORS.includes(operator) ? [`\0each of user.${attribute}\0`] : `\0user.${attribute}\0`,
  );
}

function replaceReferences(conditions: unknown, place: string, resolve: Resolve): unknown {
  const replace = (value: unknown, at: string): unknown => {
    if (!isPlainObject(value) || !('$user' in value)) return undefined;
    const attribute = readName(value.$user, `${at}.$user`);
    if (Object.keys(value).length > 1) fail(`${at} may have no key beside $user.`);
    if (attribute.split('.').some((key) => key === '' || key === '__proto__')) {
      fail(`${at}.$user must name an attribute, as in "id" or "team.id".`);
    }
    const operator = /\.(\$\w+(?:\[\d+\])?)$/.exec(at)?.[1];
    if (operator?.startsWith('$can')) fail(`${at} must be written out, not taken from the user.`);
    return resolve(attribute, operator, at);
  };
  return copyWith(conditions, replace, place);
}

// An object or a list would become an operator. Null would match every record that has no owner.
function readUserValue(value: unknown, place: string): unknown {
  const isValue =
    ['string', 'number', 'bigint', 'boolean'].includes(typeof value) ||
    isDate(value) ||
    hasEquals(value);
  return isValue ? value : reject(place, 'a string, number, bigint, boolean or date', value);
}
