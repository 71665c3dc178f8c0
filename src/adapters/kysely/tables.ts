import { propertyConditions, type Condition } from '../../ability/conditions/condition.js';
import { declared, toRelation, type DeclaredRelations } from '../filter/declared-relations.js';
import type { Relation } from '../filter/table.js';
import type { Descriptions } from './introspect.js';
import type { Description, KyselyTable } from './writer.js';

export type Relations = DeclaredRelations<string> | undefined;

/** The tables that the relations lead to. They may form a circle, so each is entered once. */
export function declaredTables(relations: Relations, found = new Set<string>()): Set<string> {
  for (const { table, through, relations: nested } of Object.values(relations ?? {})) {
    if (through) found.add(through.table);
    if (!found.has(table)) declaredTables(nested, found.add(table));
  }
  return found;
}

/** Adds the tables that the condition's relations lead to. */
export function relatedTables(
  relations: Relations,
  condition: Condition,
  found: string[],
): string[] {
  for (const part of propertyConditions(condition)) {
    const options = declared(relations, part.property);
    if (!options) continue;
    found.push(options.table);
    if (options.through) found.push(options.through.table);
    if (part.kind === 'relation') relatedTables(options.relations, part.condition, found);
  }
  return found;
}

export function openTable(read: Descriptions, name: string, relations: Relations): KyselyTable {
  const handle = read.tables.get(name);
  if (!handle) throw new TypeError(`The database has no table or view "${name}".`);
  const known = new Map<string, Relation<Description>>();
  const table: KyselyTable = {
    name,
    handle,
    columns: handle.columns,
    primaryKey: handle.primaryKey,
    relation(property) {
      const options = declared(relations, property);
      if (!options) return undefined;
      const relation =
        known.get(property) ??
        toRelation(table, property, options, (related, nested) => openTable(read, related, nested));
      known.set(property, relation);
      return relation;
    },
  };
  return table;
}
