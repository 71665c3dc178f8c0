import type { EntityMetadata } from 'typeorm';
import { isDate, type Fields } from '../../support/values.js';
import type { Reading } from '../sql/column-types.js';
import { readingOf, sampleDay } from '../sql/samples.js';
import { dataSourceOf, dialectOf } from './connection.js';

interface Parsers {
  getTypeParser(oid: number): (text: string) => unknown;
}

export interface DriverReading extends Reading {
  /** What the driver gives for a `date`, before TypeORM spells it. */
  readonly readDay: (day: string) => unknown;
}

/** How the driver reads each type, told by its settings, so that no query is needed. */
export function driverReading(metadata: EntityMetadata): DriverReading {
  const { driver, options } = dataSourceOf(metadata);
  const settings: Fields = { ...options, ...(options.extra as Fields | undefined) };
  switch (dialectOf(metadata)) {
    case 'postgres': {
      const pg = Reflect.get(driver, 'postgres') as Fields;
      return postgresReading((settings.types ?? pg.types) as Parsers);
    }
    case 'mysql':
      return mysqlReading(settings);
    case 'sqlite':
      return { ...readingOf('sqlite', { cancanbigint: 1 }), readDay: (day) => day };
  }
}

const OID = { bigint: 20, numeric: 1700, date: 1082, timestamp: 1114, timestamptz: 1184 };

function postgresReading(parsers: Parsers): DriverReading {
  const read = (type: keyof typeof OID, text: string): unknown =>
    parsers.getTypeParser(OID[type])(text);
  const reading = readingOf('postgres', {
    cancanbigint: read('bigint', '1'),
    cancandecimal: read('numeric', '1.5'),
    cancantimestamp: read('timestamp', `${sampleDay()} 00:00:00`),
    cancantimestamptz: read('timestamptz', `${sampleDay()} 00:00:00+00`),
  });
  return { ...reading, readDay: (day) => read('date', day) };
}

function mysqlReading(settings: Fields): DriverReading {
  const { supportBigNumbers, bigNumberStrings, decimalNumbers, dateStrings, timezone } = settings;
  const zone = typeof timezone === 'string' && timezone !== 'local' ? timezone : '';
  const read = (day: string, ...types: string[]): unknown =>
    [dateStrings].flat().some((each) => each === true || types.includes(String(each)))
      ? day
      : new Date(`${day}T00:00:00${zone}`);
  const time = read(sampleDay(), 'DATETIME', 'TIMESTAMP');
  const reading = readingOf('mysql', {
    cancanbigint: supportBigNumbers !== false && bigNumberStrings !== false ? '1' : 1,
    cancandecimal: decimalNumbers ? 1.5 : '1.5',
    cancantimestamp: isDate(time) ? time : undefined,
  });
  return { ...reading, readDay: (day) => read(day, 'DATE') };
}
