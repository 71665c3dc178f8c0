import type { Condition } from '../../ability/conditions/condition.js';
import type { Fields } from '../../support/values.js';
import { allOf, nodesOf, type Filter, type Stored } from '../filter/filter.js';
import { IN_DOUBT, linkValue, readLinks, refuseRelation } from '../filter/keys.js';
import { columnOf } from '../filter/table.js';
import { translate } from '../filter/translate.js';
import { delegateOf, everyView, findInParts } from './client.js';
import { sealed, witnessed } from './seal.js';
import { assertComparableDates } from './sqlite-dates.js';
import type { Handle, PrismaTable } from './tables.js';
import { countValues, hasKey, toWhere } from './where.js';

type Key = readonly (Stored | null)[];

export async function matchRelation(
  client: unknown,
  table: PrismaTable,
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

  const answer = async (filter: Filter<Handle>): Promise<boolean[]> => {
    if (typeof filter === 'boolean') return rows.map(() => filter);
    if (filter.kind !== 'exists') return refuse('it is not a condition on one relation');
    const wanted = isImplicit ? { ...filter, negated: false } : filter.filter;
    const room = table.handle.maxValues - countValues(wanted);
    const groups = await findInParts(keys, room / columns.length, async (part) => {
      const { AND } = toWhere(allOf([hasKey(columns, part), wanted]), asked);
      const seen = everyView(client).map(async (view) =>
        witnessed({ AND: sealed(AND, asked) }, asked, (where) =>
          delegateOf(view, asked).groupBy({ by: properties, where }),
        ),
      );
      return (await Promise.all(seen)).flat();
    });
    const keyOf = (group: Fields): Key =>
      columns.map((column) => linkValue(column, group[column.property], refuse));
    const found = new Set(groups.map((group) => JSON.stringify(keyOf(group))));
    return rows.map((row) => found.has(JSON.stringify(row)) !== filter.negated);
  };

  const filter = translate(condition, table);
  await assertComparableDates(client, table, condition);
  const answers = await answer(filter);
  if (nodesOf(filter).some((node) => 'reading' in node && node.reading === 'bit')) {
    const possible = await answer(translate(condition, table, true));
    if (possible.some((each, index) => each !== answers[index])) refuse(IN_DOUBT);
  }
  return places.map((place) => answers[place] === true);
}
