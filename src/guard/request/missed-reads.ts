import type { Fields } from '../../support/values.js';

/** Stands for every name, once something has listed the record's properties. */
export const EVERY_NAME = Symbol('every name');

/** The record, noting in `missed` each property that is asked of it and that it lacks. */
export function notingMisses(record: Fields, missed: Set<string | symbol>): Fields {
  const note = (name: string | symbol): void => {
    if (typeof name === 'string' && record[name] === undefined) missed.add(name);
  };
  return new Proxy(record, {
    get: (_, name, view): unknown => (note(name), Reflect.get(record, name, view)),
    has: (_, name) => (note(name), name in record),
    getOwnPropertyDescriptor: (_, name) => (
      note(name),
      Reflect.getOwnPropertyDescriptor(record, name)
    ),
    ownKeys: () => (missed.add(EVERY_NAME), Reflect.ownKeys(record)),
  });
}
