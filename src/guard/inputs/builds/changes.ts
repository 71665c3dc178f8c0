import { isObject, kindOf, type Fields } from '../../../support/values.js';
import { valuesOf, type Proposal } from './proposal.js';

// Registered, so that the ESM and CommonJS builds of the package understand each other's records.
const CHANGES = Symbol.for('graphql-cancan.changes');

/** A built record is the guard's own object, never the one that a loader gave. */
export function noteChanges(record: Fields, proposal: Proposal): void {
  const { old, parentAs } = proposal;
  const set = old ? valuesOf(proposal) : record;
  const value = (): Fields =>
    Object.fromEntries(Object.entries(set).filter(([name]) => !parentAs.includes(name)));
  Object.defineProperty(record, CHANGES, { value, configurable: true });
}

/**
 * What to store for a record that `builds` made: for an update the properties that were set, and
 * for a create all of them.
 *
 * @example
 * updatePost: (_, { post, newPost }) =>
 *   db.updateTable('posts').set(changesOf(newPost)).where('id', '=', post.id).returningAll().executeTakeFirst()
 */
export function changesOf<Built extends object>(record: Built): Partial<Built> {
  const changes: unknown =
    isObject(record) && Object.hasOwn(record, CHANGES) && Reflect.get(record, CHANGES);
  if (typeof changes === 'function') return (changes as () => Partial<Built>)();
  throw new TypeError(
    `changesOf takes a record that builds made, such as newPost, and not a copy of one. It was given ${kindOf(record)}.`,
  );
}
