import type { Condition } from '../../ability/conditions/condition.js';
import { DAY } from '../filter/column-type.js';
import { allOf, anyOf, type Comparison, type Filter } from '../filter/filter.js';
import type { Column } from '../filter/table.js';
import { translate } from '../filter/translate.js';
import { rawClient } from './raw.js';
import type { Handle, PrismaTable } from './tables.js';

// SQLite has no type for dates. Prisma reads many forms, and compares each as stored with its own.

const IN_UTC = '####-##-##T##:##:##.###'.replaceAll('#', '[0-9]');
const FIRST = new Date('0100-01-01T00:00:00Z');
const LAST = new Date('9999-12-31T23:59:59.999Z');

/** Throws unless every date that the condition compares is stored as Prisma writes one. */
export async function assertComparableDates(
  client: unknown,
  table: PrismaTable,
  condition: Condition,
): Promise<void> {
  if (table.handle.dialect !== 'sqlite') return;
  const { sql, raw, value, ...db } = rawClient(client, 'sqlite');
  const dates = new Map(rulesIn(condition).flatMap((rule) => datesIn(rule, table)));
  for (const [{ property }, { handle, rule }] of dates) {
    const date = db.rowAs(handle, 'cancan')(property);
    const isText = sql`(${date} glob ${raw(`'${IN_UTC}+00:00'`)} or ${date} glob ${raw(`'${IN_UTC}Z'`)})`;
    // The driver adapter's `timestampFormat` decides what a bound date is.
    const fits = sql`case typeof(${value(FIRST)}) when 'text' then ${isText} else typeof(${date}) = 'integer' end`;
    const misfits = await db.run(
      sql`select 1 as cancandate from ${db.table(handle)} cancan where ${date} is not null and not ${fits} limit 1`,
    );
    if (misfits.length === 0) continue;
    throw new TypeError(
      `Cannot filter on "${property}" for ${rule}: the column holds dates in another form than Prisma writes, ` +
        "which SQLite would misjudge. Write them again through Prisma, or set the adapter's timestampFormat.",
    );
  }
}

function rulesIn(condition: Condition): Condition[] {
  if (condition.kind === 'not') return rulesIn(condition.condition);
  return 'conditions' in condition ? condition.conditions.flatMap(rulesIn) : [condition];
}

function datesIn(
  condition: Condition,
  table: PrismaTable,
): [Column, { handle: Handle; rule: string }][] {
  const rule = condition.kind === 'rule' ? condition.name : 'the ability';
  const walk = (filter: Filter<Handle>, handle: Handle): ReturnType<typeof datesIn> => {
    if (typeof filter === 'boolean') return [];
    if ('filters' in filter) return filter.filters.flatMap((part) => walk(part, handle));
    if (filter.kind === 'exists') return walk(filter.filter, filter.relation.target.table.handle);
    return 'value' in filter && filter.value instanceof Date
      ? [[filter.column, { handle, rule }]]
      : [];
  };
  return walk(translate(condition, table), table.handle);
}

/**
 * For a filter that cannot ask the database first. A number sorts below all text, and SQLite's own
 * `2024-01-02 03:04:05` just below its day in Prisma's form. Where they would mislead, they are doubtful.
 */
export function doubtingOtherForms(filter: Filter<Handle>): Filter<Handle> {
  if (typeof filter === 'boolean') return filter;
  if ('filters' in filter) return { ...filter, filters: filter.filters.map(doubtingOtherForms) };
  if (filter.kind === 'exists') return { ...filter, filter: doubtingOtherForms(filter.filter) };
  if (!('value' in filter) || !(filter.value instanceof Date)) return filter;

  const { column, inDoubt } = filter;
  const is = (kind: 'lt' | 'lte' | 'gt' | 'gte', value: Date): Comparison => ({
    ...{ column, inDoubt, kind, value },
  });
  const day = Math.floor(filter.value.getTime() / DAY) * DAY;
  const [start, eve] = [new Date(day), new Date(day - 1)];
  if (filter.kind === 'lt') {
    return inDoubt
      ? anyOf([filter, is('gt', LAST)])
      : allOf([filter, is('gte', FIRST), anyOf([is('lte', eve), is('gte', start)])]);
  }
  return inDoubt
    ? anyOf([filter, is('lt', FIRST), allOf([is('gt', eve), is('lt', start)])])
    : allOf([filter, is('lte', LAST)]);
}
