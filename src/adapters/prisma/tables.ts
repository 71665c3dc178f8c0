import { isObject } from '../../support/values.js';
import type { Relation, Table } from '../filter/table.js';
import type { Dialect } from '../sql/writer.js';
import { typeOf } from './columns.js';
import { namesAfter, parseSchema, relationName, type Field, type Schema } from './schema.js';

export interface Handle {
  readonly dialect: Dialect;
  /** How many values a filter may bind. */
  readonly maxValues: number;
  readonly schema: string | undefined;
  readonly storedName: string;
  readonly storedNames: ReadonlyMap<string, string>;
}

export type PrismaTable = Table<Handle>;

const PROVIDERS = new Set(['postgresql', 'postgres', 'mysql', 'sqlite']);

/** How many values Prisma binds in one query. */
const MAX_VALUES = { postgres: 32_766, mysql: 65_535, sqlite: 999 };

export function schemaOf(client: unknown): Schema {
  const config = isObject(client) ? client._engineConfig : undefined;
  const { activeProvider, inlineSchema } = isObject(config) ? config : {};
  if (typeof activeProvider !== 'string' || typeof inlineSchema !== 'string' || !inlineSchema) {
    throw new TypeError(
      'prismaSource reads the schema from a Prisma 7 client. Where db is a function, give it one as { schema: prisma }.',
    );
  }
  if (!PROVIDERS.has(activeProvider)) {
    throw new TypeError('prismaSource works with PostgreSQL, MySQL, MariaDB and SQLite only.');
  }
  return parseSchema(activeProvider, inlineSchema);
}

/** Every model as a table. */
export function tablesIn(schema: Schema, exactText: boolean): ReadonlyMap<string, PrismaTable> {
  const tables = new Map<string, PrismaTable>();
  const { provider } = schema;
  const dialect = provider === 'mysql' || provider === 'sqlite' ? provider : 'postgres';
  // A limit and an offset are values too.
  const maxValues = MAX_VALUES[dialect] - 2;
  for (const [name, { fields, key, ...place }] of schema.models) {
    const scalars = fields.filter(({ type }) => !schema.models.has(type));
    const storedNames = new Map(scalars.map((field) => [field.name, field.storedName]));
    const table: PrismaTable = {
      name,
      handle: { ...place, dialect, maxValues, storedNames },
      primaryKey: key,
      columns: new Map(
        scalars.map((field) => [
          field.name,
          {
            property: field.name,
            type: typeOf(field, schema, exactText),
            isRequired: !field.isOptional,
          },
        ]),
      ),
      relation(property) {
        const field = fields.find((each) => each.name === property);
        const related = field && tables.get(field.type);
        return related && toRelation(schema, table, field, related);
      },
    };
    tables.set(name, table);
  }
  return tables;
}

/** An implicit many-to-many relation has no keys to name, so its `to` is empty. */
function toRelation(
  schema: Schema,
  owner: Table,
  field: Field,
  table: PrismaTable,
): Relation<Handle> {
  const opposite = schema.models
    .get(table.name)
    ?.fields.find(
      (each) =>
        each !== field && each.type === owner.name && relationName(each) === relationName(field),
    );
  const keys = (side: Field | undefined, argument: string): string[] | undefined =>
    side && namesAfter(`\\b${argument}\\s*:`, side.attributes);
  const from = keys(field, 'fields') ?? keys(opposite, 'references') ?? owner.primaryKey;
  const to = keys(field, 'references') ?? keys(opposite, 'fields') ?? [];
  return { property: field.name, isMany: field.isList, target: { table, from, to } };
}
