import { readFile } from 'node:fs/promises';
import { isSchema, Source, validateSchema, type GraphQLSchema } from 'graphql';
import { buildFromSdl } from './build-from-sdl.js';
import { decode } from './decode.js';
import { findFiles } from './find-files.js';
import { exportOf, importModule, isModule } from './import-module.js';

export interface SchemaInput {
  readonly schema: GraphQLSchema;
  /** The module that exported it, if one did. */
  readonly module?: string;
}

export async function readSchema(patterns: readonly string[]): Promise<SchemaInput> {
  const files = await findFiles(patterns);
  const module = files.find(isModule);
  if (module !== undefined && files.length > 1)
    throw new Error(`${module} is a module. Give either SDL files or one module.`);

  const schema =
    module === undefined
      ? buildFromSdl(await Promise.all(files.map(readSource)))
      : await importSchema(module);
  const errors = validateSchema(schema);
  if (errors.length > 0) throw new AggregateError(errors);
  return { schema, module };
}

async function readSource(file: string): Promise<Source> {
  return new Source(decode(await readFile(file), file), file);
}

async function importSchema(file: string): Promise<GraphQLSchema> {
  const schema: unknown = await exportOf(await importModule(file), 'schema');
  if (isSchema(schema)) return schema;
  throw new Error(`${file} exports no GraphQLSchema. Export it as "schema", or as the default.`);
}
