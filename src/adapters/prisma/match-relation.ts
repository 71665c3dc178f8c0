import type { Condition } from '../../ability/conditions/condition.js';
import type { Fields } from '../../ability/values.js';
import { allOf, nodesOf, type Filter, type Stored } from '../filter/filter.js';
import { IN_DOUBT, linkValue, readLinks, refuseRelation } from '../filter/keys.js';
import { columnOf, type Column, type Table } from '../filter/table.js';
import { translate } from '../filter/translate.js';
import { delegateOf } from './client.js';
import { toWhere } from './where.js';

type Key = readonly (Stored | null)[];

// Under the number of parameters that each engine takes, with room for the rule's own.
const VALUES_PER_QUERY = 20_000;

export async function matchRelation(
  client: unknown,
  table: Table,
  condition: Condition,
  records: readonly Fields[],
): Promise<boolean[]> {
  const refuse = (why: string): never => refuseRelation(condition, why);
  const { relation, rows, places } = readLinks(table, condition, records);
  const { target } = relation;
  // Prisma hides an implicit join table, which only a stored record can have rows in.
  const isImplicit = target.to.length === 0;
  const [asked, properties] = isImplicit ? [table, target.from] : [target.table, target.to];
  const columns = properties.map((property) => columnOf(asked, property, refuse));
  const keys = rows.filter((row) => !row.includes(null));

  const answer = async (filter: Filter): Promise<boolean[]> => {
    if (typeof filter === 'boolean') return rows.map(() => filter);
    if (filter.kind !== 'exists') return refuse('it is not a condition on one relation');
    const wanted = isImplicit ? { ...filter, negated: false } : filter.filter;
    const found = new Set<string>();
    const size = Math.floor(VALUES_PER_QUERY / columns.length);
    for (let start = 0; start < keys.length; start += size) {
      const where = toWhere(
        allOf([hasKey(columns, keys.slice(start, start + size)), wanted]),
        asked,
      );
      for (const row of await delegateOf(client, asked).groupBy({ by: properties, where })) {
        const key = columns.map((column) => linkValue(column, row[column.property], refuse));
        found.add(JSON.stringify(key));
      }
    }
    return rows.map((row) => found.has(JSON.stringify(row)) !== filter.negated);
  };

  const filter = translate(condition, table);
  const answers = await answer(filter);
  if (nodesOf(filter).some((node) => 'reading' in node && node.reading === 'bit')) {
    const possible = await answer(translate(condition, table, true));
    if (possible.some((each, index) => each !== answers[index])) refuse(IN_DOUBT);
  }
  return places.map((place) => answers[place] === true);
}

/** Wider than needed for a composite key. The rows that come back are paired exactly. */
function hasKey(columns: readonly Column[], keys: readonly Key[]): Filter {
  return allOf(
    columns.map((column, index): Filter => {
      const values = [...new Set(keys.flatMap((key) => key[index] ?? []))];
      return { kind: 'in', column, values, negated: false, inDoubt: false };
    }),
  );
}
