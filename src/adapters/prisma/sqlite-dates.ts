import type { Condition } from '../../ability/conditions/condition.js';
import type { Filter } from '../filter/filter.js';
import type { Column } from '../filter/table.js';
import { translate } from '../filter/translate.js';
import { rawClient } from './raw.js';
import type { Handle, PrismaTable } from './tables.js';

// SQLite has no type for dates. Prisma reads many forms, and compares each as stored with its own.

const IN_UTC = '####-##-##T##:##:##.###'.replaceAll('#', '[0-9]');

/** Throws unless every date that the condition compares is stored as Prisma writes one. */
export async function assertComparableDates(
  client: unknown,
  table: PrismaTable,
  condition: Condition,
): Promise<void> {
  for (const [{ property }, { handle, rule }] of comparedDates(table, condition)) {
    const { sql, raw, value, ...db } = rawClient(client, 'sqlite');
    const date = db.rowAs(handle, 'cancan')(property);
    const isText = sql`(${date} glob ${raw(`'${IN_UTC}+00:00'`)} or ${date} glob ${raw(`'${IN_UTC}Z'`)})`;
    // The driver adapter's `timestampFormat` decides what a bound date is.
    const fits = sql`case typeof(${value(new Date(0))}) when 'text' then ${isText} else typeof(${date}) = 'integer' end`;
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

/** For a filter that cannot ask the database first. No comparison of Prisma's tells the forms apart. */
export function assertNoDates(table: PrismaTable, condition: Condition): void {
  for (const [{ property }, { rule }] of comparedDates(table, condition)) {
    throw new TypeError(
      `Cannot filter on "${property}" for ${rule}: SQLite would misjudge a date in another form than Prisma writes. ` +
        'If every date is written through Prisma, give the source { exactDates: true }.',
    );
  }
}

type Dates = [Column, { handle: Handle; rule: string }][];

function comparedDates(table: PrismaTable, condition: Condition): Dates {
  if (table.handle.dialect !== 'sqlite') return [];
  return [...new Map(rulesIn(condition).flatMap((rule) => datesIn(rule, table)))];
}

function rulesIn(condition: Condition): Condition[] {
  if (condition.kind === 'not') return rulesIn(condition.condition);
  return 'conditions' in condition ? condition.conditions.flatMap(rulesIn) : [condition];
}

function datesIn(condition: Condition, table: PrismaTable): Dates {
  const rule = condition.kind === 'rule' ? condition.name : 'the ability';
  const walk = (filter: Filter<Handle>, handle: Handle): Dates => {
    if (typeof filter === 'boolean') return [];
    if ('filters' in filter) return filter.filters.flatMap((part) => walk(part, handle));
    if (filter.kind === 'exists') return walk(filter.filter, filter.relation.target.table.handle);
    return 'value' in filter && filter.value instanceof Date
      ? [[filter.column, { handle, rule }]]
      : [];
  };
  return walk(translate(condition, table), table.handle);
}
