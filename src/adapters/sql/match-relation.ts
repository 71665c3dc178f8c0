import type { Condition } from '../../ability/conditions/condition.js';
import type { Fields } from '../../support/values.js';
import { IN_DOUBT, readLinks, refuseRelation, type Links } from '../filter/keys.js';
import type { Table } from '../filter/table.js';
import { translate } from '../filter/translate.js';
import { parameter, toJson } from './values.js';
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
      id(LINKS, `key${keys.indexOf(key)}`),
    );

  const rows = await run({
    place: id(LINKS, 'place'),
    certain: sql`case when ${matches(false)} then 1 else 0 end`,
    from: sql`(${writeLinks(writer, table, links)})`,
    where: matches(true),
  });
  if (rows.some(({ certain }) => Number(certain) !== 1)) refuseRelation(condition, IN_DOUBT);
  const found = new Set(rows.map(({ place }) => Number(place)));
  return links.places.map((place) => found.has(place));
}

function writeLinks<Sql, Handle>(
  writer: Writer<Sql, Handle>,
  table: Table<Handle>,
  { columns, rows }: Links<Handle>,
): Sql {
  const { sql, id, raw, value, join } = writer;
  const each = (write: (property: string, index: number, name: Sql) => Sql): Sql =>
    join(
      columns.map(({ property }, index) => write(property, index, id(`key${index}`))),
      ', ',
    );
  // An empty selection from the table lends the keys its columns' types and collations.
  const { row, select } = writer.open(table, 'cancan_0');
  const place = id('place');

  switch (writer.dialect) {
    case 'postgres': {
      const arrays = each((key, index) => {
        const values = value(rows.map((link) => link[index]));
        return sql`coalesce(${values}, array${select({ key: row(key) }, sql`1 = 0`)})`;
      });
      const names = each((_key, _index, name) => name);
      return sql`select ${names}, n - 1 as ${place} from unnest(${arrays}) with ordinality as t(${names}, n)`;
    }
    case 'mysql': {
      const names = Object.fromEntries(
        columns.map(({ property }, index) => [`key${index}`, row(property)]),
      );
      const selects = rows.map((link, index) => {
        const keys = columns.map((column, at) => parameter(writer, { column }, link[at] ?? null));
        return sql`select ${join(keys, ', ')}, ${value(index)}`;
      });
      return join([select({ ...names, place: sql`0` }, sql`1 = 0`), ...selects], ' union all ');
    }
    case 'sqlite': {
      const json = rows.map(
        (link) => `[${link.map((key, at) => toJson(columns[at]?.type, key)).join()}]`,
      );
      const names = each(
        (_key, index, name) => sql`json_extract(value, ${raw(`'$[${index}]'`)}) as ${name}`,
      );
      return sql`select ${names}, key as ${place} from json_each(${value(`[${json.join()}]`)})`;
    }
  }
}
