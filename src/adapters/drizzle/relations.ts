import { aliasedTable, is, Many, type Column, type SQL } from 'drizzle-orm';
import { isObject, type Fields } from '../../support/values.js';
import type { RelationOptions } from '../filter/declared-relations.js';
import { fieldsOf, isEntity, isSameEntity, propertyOf, type Entity } from './entities.js';
import { callExport, toFragment } from './version.js';

export interface SchemaRelation {
  readonly options: RelationOptions<Entity>;
  readonly refusal?: string;
  readonly only?: (alias: string) => SQL | undefined;
}

/** Early release candidates hold the column itself. */
type Key = Column | { readonly _: { readonly key: string } };

/** One of `defineRelations()`, in Drizzle 1. */
interface Defined {
  readonly relationType: 'one' | 'many';
  readonly targetTable: unknown;
  readonly sourceColumns: readonly Key[];
  readonly targetColumns: readonly Key[];
  readonly throughTable?: unknown;
  readonly through?: { readonly source: readonly Key[]; readonly target: readonly Key[] };
  readonly where?: unknown;
  readonly isFilterReversed?: boolean;
  readonly isReversed?: boolean;
}

/** What Drizzle 0 makes of a schema with `relations()`. */
interface Extracted {
  readonly tableNamesMap: unknown;
  readonly tables: Record<string, { readonly relations: Record<string, Older> }>;
}

interface Older {
  readonly fieldName: string;
  readonly sourceTable: Entity;
  readonly referencedTable: Entity;
}

export function schemaRelation(
  owner: Entity,
  schemas: readonly Fields[],
  property: string,
): SchemaRelation | undefined {
  for (const entry of schemas.flatMap((schema) => Object.values(schema))) {
    if (!isObject(entry) || !isEntity(entry.table) || !isSameEntity(entry.table, owner)) continue;
    const { relations } = entry;
    if (isObject(relations) && Object.hasOwn(relations, property)) {
      return fromDefined(owner, relations[property] as Defined);
    }
  }
  const older = schemas.find((schema) => Object.values(schema).some(isOlderRelations));
  return older && fromOlder(owner, older, property);
}

/** `undefined` for one that leads to a subquery. */
function fromDefined(owner: Entity, relation: Defined): SchemaRelation | undefined {
  const { targetTable: table, throughTable, through, where } = relation;
  const isFiltered = isObject(where) && Object.keys(where).length > 0;
  if (!isEntity(table) || (through && !isEntity(throughTable))) return undefined;
  const options: RelationOptions<Entity> = {
    table,
    from: propertiesIn(owner, relation.sourceColumns),
    to: propertiesIn(table, relation.targetColumns),
    many: relation.relationType === 'many',
    ...(through &&
      isEntity(throughTable) && {
        through: {
          table: throughTable,
          from: propertiesIn(throughTable, through.source),
          to: propertiesIn(throughTable, through.target),
        },
      }),
  };
  if (!isFiltered) return { options };
  if (relation.isFilterReversed ?? relation.isReversed) {
    return { options, refusal: 'it takes a where from its opposite. Give it its own from and to' };
  }
  const only = (alias: string): SQL | undefined =>
    toFragment(callExport('relationsFilterToSQL', aliasedTable(table, alias), where));
  return { options, only };
}

function isOlderRelations(entry: unknown): boolean {
  return isObject(entry) && isEntity(entry.table) && typeof entry.config === 'function';
}

function fromOlder(owner: Entity, schema: Fields, property: string): SchemaRelation | undefined {
  const helpers = (table: unknown): unknown => callExport('createTableRelationsHelpers', table);
  const config = callExport('extractTablesRelationalConfig', schema, helpers) as Extracted;
  const relation = Object.values(config.tables)
    .flatMap(({ relations }) => Object.values(relations))
    .find((each) => each.fieldName === property && isSameEntity(each.sourceTable, owner));
  if (!relation) return undefined;
  const keys = callExport('normalizeRelation', config.tables, config.tableNamesMap, relation);
  const { fields, references } = keys as Record<'fields' | 'references', readonly Column[]>;
  const table = relation.referencedTable;
  const [from, to] = [propertiesIn(owner, fields), propertiesIn(table, references)];
  return { options: { table, from, to, many: is(relation, Many) } };
}

function propertiesIn(entity: Entity, keys: readonly Key[]): string[] {
  const fields = fieldsOf(entity);
  return keys.map((key) => ('columnType' in key ? propertyOf(fields, key) : key._.key));
}
