import { sql } from 'kysely';
import { isList, type Fields } from '../../support/values.js';
import type { ColumnType } from '../filter/column-type.js';
import { columnType } from '../sql/column-types.js';
import { lackedBy } from '../sql/encodings.js';
import type { Dialect } from '../sql/writer.js';
import { dialectOf, selectBeside, storedName, type Builder } from './builder.js';
import { catalogQuery } from './catalog-query.js';
import { readingOf, samplesOf } from '../sql/samples.js';
import { kyselyWriter, type Description } from './writer.js';

// PostgreSQL selects at most 1,664 columns.
const MOST_SAMPLES = 1500;

export interface Descriptions {
  /** `undefined` for one that the database lacks. */
  readonly tables: ReadonlyMap<string, Description | undefined>;
  /** The catalog's answer, to tell whether a later one differs. */
  readonly answer: string;
}

/**
 * Kysely's types are gone at run time, so the database is asked, in two queries for all the tables.
 * After the first, it gives what is `known()` by then, if that still holds.
 */
export async function introspect(
  query: Builder,
  names: readonly string[],
  known: () => Descriptions | undefined,
): Promise<Descriptions> {
  const dialect = dialectOf(query);
  const wanted = names.map((name) => storedName(query, name));
  const rows = await selectBeside(query, catalogQuery(dialect, wanted).toOperationNode()).execute();
  const answer = JSON.stringify([names, rows], (_key, value: unknown) =>
    typeof value === 'bigint' ? Number(value) : value,
  );
  const latest = known();
  if (latest?.answer === answer) return latest;

  const { sample, properties } = await readSample(query, dialect, rows);
  const writer = kyselyWriter(dialect);
  const describe = (owner: number): Description | undefined => {
    const found = rows.flatMap((row) => {
      const property = properties.get(String(row.name));
      return Number(row.owner) === owner && property !== undefined ? { property, row } : [];
    });
    if (found.length === 0) return undefined;
    const each = <Value>(read: (row: Fields, property: string) => Value): Map<string, Value> =>
      new Map(found.map(({ property, row }) => [property, read(row, property)]));
    return {
      writer,
      columns: each((row, property) => ({ property, type: typeOf(dialect, row, sample) })),
      primaryKey: found.filter(({ row }) => Number(row.keyed) > 0).map(({ property }) => property),
      storedNames: new Set(found.map(({ row }) => String(row.name))),
      stored: each(({ name, stamp, builtin, labels }) => ({
        name: String(name),
        stamp: String(stamp),
        builtIn: typeof builtin === 'string' ? builtin : undefined,
        isEnum: isList(labels),
      })),
    };
  };
  return { answer, tables: new Map(names.map((name, owner) => [name, describe(owner)])) };
}

/** What comes back shows how the driver reads each type, and what plugins call each column. */
async function readSample(
  query: Builder,
  dialect: Dialect,
  rows: readonly Fields[],
): Promise<{ sample: Fields; properties: ReadonlyMap<string, string> }> {
  const properties = new Map<string, string>();
  let names = [...new Set(rows.map(({ name }) => String(name)))];
  for (;;) {
    const asked = names.slice(0, MOST_SAMPLES);
    const numbered = asked.map((name, index) => sql`${sql.lit(index)} as ${sql.id(name)}`);
    const list = sql.join([...numbered, sql.raw(samplesOf(dialect))]);
    const [sample = {}] = await selectBeside(query, list.toOperationNode()).execute();
    for (const [property, index] of Object.entries(sample)) {
      const name = property.startsWith('cancan') ? undefined : asked[Number(index)];
      if (name !== undefined) properties.set(name, property);
    }
    // Two tables may spell one property differently, and a row has room for only one of them.
    const rest = names.filter((name) => !properties.has(name));
    if (rest.length === 0 || rest.length === names.length) return { sample, properties };
    names = rest;
  }
}

function typeOf(dialect: Dialect, row: Fields, sample: Fields): ColumnType {
  const { type, labels, encoding } = row;
  const isLoose = Number(row.loose) === 1;
  const found: ColumnType = isList(labels)
    ? { kind: 'text', isLoose: false, labels: labels.map(String) }
    : columnType(dialect, String(type), readingOf(dialect, sample));
  const lacks = lackedBy(String(encoding));
  if (found.kind === 'opaque' && String(type).endsWith(']')) {
    const items = isLoose || !isList(sample.cancanlist) ? undefined : found.items;
    return { ...found, items: items?.kind === 'text' ? { ...items, lacks } : items };
  }
  if (found.kind === 'text') return { ...found, isLoose: found.isLoose || isLoose, lacks };
  return isLoose ? { kind: 'text', isLoose, lacks } : found;
}
