import { sameValue } from '../../../support/same-value.js';
import { isPlainObject, type Fields } from '../../../support/values.js';
import { isSameKey } from '../keys.js';
import { accessorsOf } from './accessors.js';

type Copy = Record<string, unknown>;

/** A Mongoose document or a Sequelize instance, which keeps its values and changes to itself. */
interface Tracked extends Fields {
  readonly set: (name: string, value: unknown) => unknown;
  readonly $clone?: () => Tracked;
}

export function isTracked(record: Fields): record is Tracked {
  const isMongoose = typeof record.$clone === 'function' && '_doc' in record;
  const isSequelize = isPlainObject(record.dataValues) && record._changed instanceof Set;
  return typeof record.set === 'function' && (isMongoose || isSequelize);
}

/** A copy of the record with these values. It keeps the class, and leaves the record as it is. */
export function copyWith(old: Fields, values: Fields, isLeftOut: (name: string) => boolean): Copy {
  if (isTracked(old)) return trackedCopy(old, values, isLeftOut);
  const copy = shallowCopy(old, isLeftOut);
  const accessors = accessorsOf(old);
  for (const [name, { get, set }] of accessors) {
    if (!get || Object.hasOwn(old, name)) continue;
    Object.defineProperty(copy, name, {
      configurable: true,
      get: () => readOn(copy, old, get),
      set,
    });
  }
  for (const [name, value] of Object.entries(values)) put(copy, name, value);
  if (Object.keys(values).some((name) => accessors.has(name))) refuseToSave(copy);
  return copy;
}

/** A getter over a private field works on the original alone. */
function readOn(copy: Fields, old: Fields, get: () => unknown): unknown {
  try {
    return get.call(copy);
  } catch {
    return get.call(old);
  }
}

/** Its own setters run, so that its virtuals see the values and `save` stores them. */
function trackedCopy(old: Tracked, values: Fields, isLeftOut: (name: string) => boolean): Copy {
  const copy = old.$clone?.() ?? sequelizeCopy(old, isLeftOut);
  const accessors = accessorsOf(old);
  for (const [name, value] of Object.entries(values)) {
    const before = copy[name];
    if (accessors.has(name)) copy.set(name, value);
    // It ignores what is unknown, read-only or of the wrong type, and the rules must see that too.
    const isIgnored = sameValue(copy[name], before) && !isSameKey(value, before);
    if (isIgnored) put(copy, name, value);
  }
  return copy;
}

function sequelizeCopy(old: Tracked, isLeftOut: (name: string) => boolean): Tracked {
  const copy = shallowCopy(old, isLeftOut);
  for (const [name, state] of Object.entries(copy)) {
    if (state instanceof Set) copy[name] = new Set(state);
    else if (isPlainObject(state)) copy[name] = shallowCopy(state, isLeftOut);
  }
  return copy as Tracked;
}

function shallowCopy(old: Fields, isLeftOut: (name: string) => boolean): Copy {
  const copy = Object.create(Object.getPrototypeOf(old) as object | null) as Copy;
  for (const name of Reflect.ownKeys(old)) {
    if (typeof name === 'string' && isLeftOut(name)) continue;
    const descriptor = Object.getOwnPropertyDescriptor(old, name) ?? {};
    // A proxy's descriptor may not have what it gives.
    const thawed =
      'value' in descriptor ? { value: Reflect.get(old, name) as unknown, writable: true } : {};
    Object.defineProperty(copy, name, { ...descriptor, ...thawed, configurable: true });
  }
  return copy;
}

function put(copy: Fields, name: string, value: unknown): void {
  Object.defineProperty(copy, name, {
    value,
    enumerable: true,
    writable: true,
    configurable: true,
  });
}

/** The values went past the class's setters, so its `save` would succeed and store nothing. */
function refuseToSave(copy: Fields): void {
  if (typeof copy.save !== 'function') return;
  const value = (): never => {
    throw new TypeError(
      'This built record cannot save itself. Store changesOf(record) through the loaded one.',
    );
  };
  Object.defineProperty(copy, 'save', { value, writable: true, configurable: true });
}
