import { collection, type Class } from '../metadata/storage.js';
import type { Hooks } from './hooks.js';

/** The class of each type of a code-first schema, once Nest has generated that. */
export interface TypeClasses {
  readonly isGenerated: boolean;
  readonly byName: ReadonlyMap<string, Class>;
}

/** Names alone would not find them: each of several schemas may have a `User` of its own. */
export function watchTypeClasses({ builder }: Hooks): TypeClasses {
  const classes = { isGenerated: false, byName: new Map<string, Class>() };
  const generateSchema = builder.generateSchema.bind(builder);
  builder.generateSchema = async (...args) => {
    const schema = await generateSchema(...args);
    const types = builder.gqlSchemaFactory.typeDefinitionsGenerator.typeDefinitionsStorage;
    for (const owner of collection().storageMap.keys()) {
      const made = [
        types.getObjectTypeByTarget(owner),
        types.getInterfaceByTarget(owner),
        types.getInputTypeByTarget(owner),
      ];
      for (const { type } of made.filter((each) => each !== undefined))
        if (schema.getType(type.name) === type) classes.byName.set(type.name, owner);
    }
    classes.isGenerated = true;
    return schema;
  };
  return classes;
}
