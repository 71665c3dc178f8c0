import type { Condition } from '../../ability/conditions/condition.js';
import type { Fields } from '../../support/values.js';
import { IN_DOUBT, readLinks, refuseRelation } from '../filter/keys.js';
import type { Table } from '../filter/table.js';
import { translate } from '../filter/translate.js';
import { keyName, PLACE, writeTuples } from './tuples.js';
import { writeFilter } from './where.js';
import type { Writer } from './writer.js';

/** Selects `place` and `certain` from `from`. */
export type RunMatch<Sql> = (query: {
  readonly place: Sql;
  readonly certain: Sql;
  /** In parentheses, to be given the alias `LINKS`. */
  readonly from: Sql;
  readonly where: Sql;
}) => PromiseLike<readonly Fields[]>;

export const LINKS = 'links';

/**
 * The links stand in for rows of the table, and the same filter as a scope's runs on them. So the
 * database pairs the keys, by its own collation, and a record need not be stored.
 */
export async function matchRelation<Sql, Handle>(
  writer: Writer<Sql, Handle>,
  table: Table<Handle>,
  condition: Condition,
  records: readonly Fields[],
  run: RunMatch<Sql>,
): Promise<boolean[]> {
  const { sql, id } = writer;
  const links = readLinks(table, condition, records);
  if (links.rows.length === 0) return [];
  const keys = links.columns.map(({ property }) => property);
  const matches = (inDoubt: boolean): Sql =>
    writeFilter(writer, translate(condition, table, inDoubt), (key) =>
      id(LINKS, keyName(keys.indexOf(key))),
    );

  const rows = await run({
    place: id(LINKS, PLACE),
    certain: sql`case when ${matches(false)} then 1 else 0 end`,
    from: sql`(${writeTuples(writer, table, links)})`,
    where: matches(true),
  });
  if (rows.some(({ certain }) => Number(certain) !== 1)) refuseRelation(condition, IN_DOUBT);
  const found = new Set(rows.map(({ place }) => Number(place)));
  return links.places.map((place) => found.has(place));
}
