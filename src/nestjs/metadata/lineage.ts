import { memoize, unique } from '../../support/collections.js';
import { isList } from '../../support/values.js';
import { isMapped, sourcesOf } from './mapped-types.js';
import { declaresField, metadataOf, type Class, type FieldMetadata } from './storage.js';

/** Where classes get their fields and their checks from. */
export class Lineage {
  readonly sourcesOf = memoize(sourcesOf);

  /** Its superclass, the interfaces that it implements, and what it was mapped from. */
  readonly parentsOf = memoize((owner: Class): readonly Class[] => {
    const superclass = Object.getPrototypeOf(owner) as Class | null;
    return unique([
      ...(superclass?.prototype ? [superclass] : []),
      ...interfacesOf(owner),
      ...this.sourcesOf(owner),
    ]);
  });

  /** The class and all its ancestors, the nearest first. */
  readonly familyOf = memoize((owner: Class): readonly Class[] => {
    const family = new Set([owner]);
    for (const each of family) for (const parent of this.parentsOf(each)) family.add(parent);
    return [...family];
  });

  readonly fieldsOf = memoize((owner: Class): readonly FieldMetadata[] =>
    this.familyOf(owner).flatMap((each) => metadataOf(each).fields.getAll()),
  );

  /** A mapped type with a field that none of its known sources has. */
  hasUnknownSource(owner: Class): boolean {
    const ancestors = this.familyOf(owner).slice(1);
    const isKnown = ({ name }: FieldMetadata): boolean =>
      ancestors.some((each) => declaresField(each, name));
    return isMapped(owner) && !metadataOf(owner).fields.getAll().every(isKnown);
  }
}

function interfacesOf(owner: Class): readonly Class[] {
  const { objectType, interface: interfaceType } = metadataOf(owner);
  const given = (objectType ?? interfaceType)?.interfaces ?? [];
  const found = isThunk(given) ? given() : given;
  return isList(found) ? found : [found];
}

function isThunk(value: unknown): value is () => Class | readonly Class[] {
  return typeof value === 'function' && !metadataOf(value as Class).interface;
}
