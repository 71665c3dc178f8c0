import { Column, is, SQL, Table, View } from 'drizzle-orm';
import { isObject, type Fields } from '../../support/values.js';

/** A table or a view, or an alias of one. */
export type Entity = Table | View;

/** A view may also hold the result of an expression. */
export type Field = Column | SQL.Aliased;

export function isEntity(value: unknown): value is Entity {
  return is(value, Table) || is(value, View);
}

/** What a query calls it: its alias, if it has one. */
export function nameOf(entity: Entity): string {
  return String(read(entity, 'Name', 'name'));
}

/** Its name and schema in the database, whatever its alias. */
export function storedName(entity: Entity): { name: string; schema: string | undefined } {
  const schema = read(entity, 'Schema', 'schema');
  return {
    name: String(read(entity, 'OriginalName', 'originalName')),
    schema: typeof schema === 'string' ? schema : undefined,
  };
}

export function isSameEntity(left: Entity, right: Entity): boolean {
  if (left === right) return true;
  const [first, second] = [storedName(left), storedName(right)];
  return first.name === second.name && first.schema === second.schema;
}

/** By the names of the record's properties. */
export function fieldsOf(entity: Entity): Map<string, Field> {
  const fields = read(entity, 'Columns', 'selectedFields');
  return new Map(
    Object.entries(isObject(fields) ? fields : {}).filter(
      (entry): entry is [string, Field] => is(entry[1], Column) || is(entry[1], SQL.Aliased),
    ),
  );
}

/** Its name in SQL, but for any `casing`. */
export function fieldName(field: Field): string {
  return is(field, Column) ? field.name : field.fieldAlias;
}

export function propertyOf(fields: ReadonlyMap<string, Field>, field: Field): string {
  const name = fieldName(field);
  return [...fields].find(([, each]) => fieldName(each) === name)?.[0] ?? name;
}

/** Under Drizzle's registered symbols, which every release keeps. */
export function internal(entity: Entity, name: string): unknown {
  return Reflect.get(entity, Symbol.for(`drizzle:${name}`));
}

function read(entity: Entity, ofTable: string, ofView: keyof Fields): unknown {
  if (is(entity, Table)) return internal(entity, ofTable);
  const config = internal(entity, 'ViewBaseConfig');
  return isObject(config) ? config[ofView] : undefined;
}
