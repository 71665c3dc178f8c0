import { isDate, type Fields } from '../../support/values.js';
import type { ColumnType, FixedType } from '../filter/column-type.js';
import type { Reading } from './column-types.js';
import type { Dialect } from './writer.js';

/** A day on which local time is not UTC, if there is one, so that the two can be told apart. */
export function sampleDay(): string {
  return new Date(2000, 0, 1).getTimezoneOffset() === 0 ? '2000-07-01' : '2000-01-01';
}

/** A value of each type that drivers read differently, as a `select` list. */
export function samplesOf(dialect: Dialect): string {
  const day = sampleDay();
  switch (dialect) {
    case 'postgres':
      return `1::bigint as cancanbigint, 1.5 as cancandecimal, date '${day}' as cancandate,
        timestamp '${day}' as cancantimestamp, timestamptz '${day}' as cancantimestamptz,
        array[1] as cancanlist`;
    case 'mysql':
      return `cast(4294967296 as signed) as cancanbigint, 1.5 as cancandecimal,
        date '${day}' as cancandate, timestamp '${day} 00:00:00' as cancantimestamp`;
    case 'sqlite':
      return '1 as cancanbigint';
  }
}

export function readingOf(dialect: Dialect, sample: Fields): Reading {
  const zoneless = (value: unknown): ColumnType | undefined => {
    if (value === sampleDay()) return { kind: 'day' };
    if (!isDate(value)) return undefined;
    const type = { kind: 'instant', step: 1 } as const;
    // mysql2 reads and sends in one zone. PostgreSQL's drivers need not.
    return dialect === 'postgres' ? { ...type, encode: wallClockLike(value) } : type;
  };
  const date = zoneless(sample.cancandate);
  return {
    bigint: numberReading(sample.cancanbigint),
    decimal: numberReading(sample.cancandecimal),
    date:
      date?.kind === 'instant' && isDate(sample.cancandate)
        ? { ...date, stores: midnightLike(sample.cancandate) }
        : date,
    timestamp: zoneless(sample.cancantimestamp),
    timestamptz: isDate(sample.cancantimestamptz) ? { kind: 'instant', step: 1 } : undefined,
  };
}

function numberReading(value: unknown): FixedType['readAs'] {
  if (typeof value === 'string') return 'text';
  return typeof value === 'object' ? 'object' : 'number';
}

/** Spells a time with no zone, in the zone in which the driver read the sample. */
function wallClockLike(sample: Date): (date: Date) => string {
  const midnight = Date.parse(sampleDay());
  const isLocal = localClock(sample) === midnight;
  return (date) =>
    new Date(isLocal ? localClock(date) : +date + midnight - +sample).toISOString().slice(0, -1);
}

/** The start of a value's day, in the zone in which the driver read the sample. */
function midnightLike(sample: Date): (value: Date | string) => Date {
  const spell = wallClockLike(sample);
  const midnight = Date.parse(sampleDay());
  return (value) => {
    const day = (typeof value === 'string' ? value : spell(value)).slice(0, 10);
    return localClock(sample) === midnight
      ? new Date(`${day}T00:00`)
      : new Date(Date.parse(day) + +sample - midnight);
  };
}

function localClock(date: Date): number {
  return Date.UTC(
    date.getFullYear(),
    date.getMonth(),
    date.getDate(),
    date.getHours(),
    date.getMinutes(),
    date.getSeconds(),
    date.getMilliseconds(),
  );
}
