// What we read of Nest's record of decorated classes. It exports the storage, but not this shape.
import { TypeMetadataStorage } from '@nestjs/graphql';
import type { Fields } from '../../support/values.js';

export type Class = abstract new (...args: never) => object;

interface All<Item> {
  getAll(): readonly Item[];
}

interface TypeMetadata {
  readonly name: string;
  readonly isAbstract?: boolean;
  readonly interfaces?: Class | readonly Class[] | (() => Class | readonly Class[]);
  /** Set once a code-first schema has been generated. */
  readonly properties?: unknown;
}

export interface FieldMetadata {
  /** The property. */
  readonly name: string;
  readonly schemaName: string;
}

interface ClassMetadata {
  readonly objectType?: TypeMetadata;
  readonly interface?: TypeMetadata;
  readonly inputType?: TypeMetadata;
  readonly argumentType?: TypeMetadata;
  readonly fields: All<FieldMetadata>;
  readonly params: All<{ kind: string; methodName: string; typeFn(): Class }>;
  readonly classExtensions: All<{ value: Fields; fieldName?: undefined }>;
  readonly fieldExtensions: All<{ value: Fields; fieldName: string }>;
  readonly classDirectives: All<{ sdl: string; fieldName?: undefined }>;
  readonly fieldDirectives: All<{ sdl: string; fieldName: string }>;
}

interface Collection {
  readonly storageMap: ReadonlyMap<Class, ClassMetadata>;
  get(owner: Class): ClassMetadata;
}

export function collection(): Collection {
  return Reflect.get(TypeMetadataStorage, 'metadataByTargetCollection') as Collection;
}

export function metadataOf(owner: Class): ClassMetadata {
  return collection().get(owner);
}

/** A class may stand for more than one kind of type. */
export function typesOf(owner: Class): TypeMetadata[] {
  const { objectType, interface: interfaceType, inputType, argumentType } = metadataOf(owner);
  return [objectType, interfaceType, inputType, argumentType].filter((each) => each !== undefined);
}

export function declaresField(owner: Class, member: string): boolean {
  return metadataOf(owner)
    .fields.getAll()
    .some(({ name }) => name === member);
}

/** Nest defers `@Extensions` and `@Directive` until it generates a schema, which it may never do. */
export function loadDeferred(): void {
  const deferred = Reflect.get(globalThis, 'GqlLazyMetadataStorageHost') as {
    load(classes: [], options: object): void;
  };
  deferred.load([], { skipFieldLazyMetadata: true });
}
