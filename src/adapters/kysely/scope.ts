import { AndNode, ParensNode, type OperationNode, type SelectQueryNode } from 'kysely';
import type { Condition } from '../../ability/conditions/condition.js';
import { tablesOf, type Filter } from '../filter/filter.js';
import { assertNotHidden, decisiveColumns, refuseQuery } from '../filter/queries.js';
import { translate } from '../filter/translate.js';
import { assertEnclosable } from '../sql/parentheses.js';
import { writeFilter } from '../sql/where.js';
import { rewrite, selectBeside, storedName, type Builder } from './builder.js';
import { checkTypes } from './check-types.js';
import type { PrimaryKey } from './paging.js';
import { commonTables, findOwner, type Owner } from './shape.js';
import { expression, rowOf, writerOn, type KyselyTable } from './writer.js';

/** A query with the rules in it. */
export interface Scoped {
  readonly table: KyselyTable;
  readonly query: Builder;
  readonly owner: Owner;
  readonly key: PrimaryKey | undefined;
}

/** `node` is the query's own, after its plugins. */
export function scope(
  query: Builder,
  node: SelectQueryNode,
  table: KyselyTable,
  condition: Condition,
): Scoped {
  const owner = findOwner(
    node,
    storedName(query, table.name),
    table.handle.storedNames,
    () => new Set(storedNames(table, decisiveColumns(table, condition))),
  );
  const { alias } = owner;
  const key =
    alias === undefined ? undefined : { alias, columns: storedNames(table, table.primaryKey) };
  if (condition.kind === 'always') return { table, query, owner, key };

  const { filter, where } = writeRules(
    query,
    table,
    condition,
    table.handle.writer.id(alias ?? ''),
    alias,
  );
  if (node.endModifiers?.some(({ rawModifier }) => rawModifier)) {
    refuseQuery(table.name, 'it ends in raw SQL');
  }
  if (node.where) {
    const own = selectBeside(query.clearWhere(), node.where.where).compile().sql;
    assertEnclosable(table.name, table.handle.writer.dialect, own);
  }
  if (node.with) {
    const read = tablesOf(filter).map(({ name }) => storedName(query, name));
    const unqualified = read.filter(({ schema }) => !schema).map(({ name }) => name);
    assertNotHidden(table.name, unqualified, commonTables(node));
  }
  if (owner.alias === undefined) refuseQuery(table.name, owner.problem);
  return { table, owner, key, query: rewrite(query.where(expression(where)), separateConditions) };
}

/** The rules as SQL, for what the query calls `alias`. `direct` is that name, if it is the table itself. */
export function writeRules(
  query: Builder,
  table: KyselyTable,
  condition: Condition,
  alias: OperationNode,
  direct?: string,
): { filter: Filter; where: OperationNode } {
  const writer = writerOn(query, table);
  const filter = translate(condition, table);
  const rules = writeFilter(writer, filter, rowOf(table, alias));
  const check = checkTypes(query, table, condition, direct);
  if (!check) return { filter, where: rules };
  // Beside a constant false, the database would never evaluate the check.
  const where = filter === false ? writer.sql`(not ${check})` : writer.sql`(${check} and ${rules})`;
  return { filter, where };
}

export function storedNames({ handle }: KyselyTable, properties: Iterable<string>): string[] {
  return [...properties]
    .map((property) => handle.stored.get(property)?.name)
    .filter((name) => name !== undefined);
}

/** Kysely joins conditions with a bare `and`, which a raw `a or b` would escape. */
function separateConditions(node: SelectQueryNode): SelectQueryNode {
  const separate = (part: OperationNode): OperationNode =>
    AndNode.is(part)
      ? AndNode.create(separate(part.left), separate(part.right))
      : ParensNode.create(part);
  return node.where
    ? { ...node, where: { ...node.where, where: separate(node.where.where) } }
    : node;
}
