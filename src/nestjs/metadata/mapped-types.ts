import { isObject } from '../../support/values.js';
import { metadataOf, typesOf, type Class } from './storage.js';

/** Whether `PickType`, `OmitType`, `PartialType` or `IntersectionType` made the class. */
export function isMapped(owner: Class): boolean {
  return isBaseType(owner) && String(owner).includes('inheritPropertyInitializers');
}

/** Nest makes a mapped type abstract, but for an `@ArgsType`, which cannot be. */
function mayBeMapped(owner: Class): boolean {
  const isAbstract = typesOf(owner).some((type) => type.isAbstract);
  return isMapped(owner) || (isBaseType(owner) && (isAbstract || !!metadataOf(owner).argumentType));
}

function isBaseType(owner: Class): boolean {
  return Object.getPrototypeOf(owner) === Function.prototype && typesOf(owner).length > 0;
}

/** The classes that a mapped type was made from. A minifier may hide it from `isMapped`, not from this. */
export function sourcesOf(owner: Class): Class[] {
  const sources: Class[] = [];
  const copied = mayBeMapped(owner) ? classesCopiedBy(owner) : [];
  // Each source comes after those that it copies in its turn.
  for (let source = copied.pop(); source && source !== owner; source = copied.pop()) {
    sources.unshift(source);
    copied.length = Math.max(0, copied.length - classesCopiedBy(source).length);
  }
  return sources;
}

/**
 * Nest keeps no link from a mapped type to its sources. Its constructor, though, makes an instance
 * of each and lists its properties, which is watched here for the length of one synchronous call.
 */
function classesCopiedBy(owner: Class): Class[] {
  const seen: Class[] = [];
  const { getOwnPropertyNames } = Object;
  Object.getOwnPropertyNames = (value: unknown) => {
    const maker = isObject(value) ? (value.constructor as Class | undefined) : undefined;
    if (maker && typesOf(maker).length > 0) seen.push(maker);
    return getOwnPropertyNames(value);
  };
  try {
    Reflect.construct(owner, []);
  } catch {
    // A mapped type's constructor does not throw, so this is some other type.
  } finally {
    Object.getOwnPropertyNames = getOwnPropertyNames;
  }
  return seen;
}
