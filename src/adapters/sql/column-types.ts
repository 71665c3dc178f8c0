import {
  decimalType,
  fitting,
  integerType,
  type ColumnType,
  type FixedType,
} from '../filter/column-type.js';
import type { Dialect } from './writer.js';

/** How the driver, or the library above it, reads the types on which drivers differ. */
export interface Reading {
  readonly bigint: FixedType['readAs'];
  readonly decimal: FixedType['readAs'];
  readonly date: ColumnType | undefined;
  readonly timestamp: ColumnType | undefined;
  readonly timestamptz: ColumnType | undefined;
}

const INTEGER_BITS = new Map(
  Object.entries({
    tinyint: 8,
    smallint: 16,
    smallserial: 16,
    mediumint: 24,
    int: 32,
    integer: 32,
    bigint: 64,
    bigserial: 64,
  }),
);

// Drivers read the elements of other arrays unlike a single value, or not at all.
const READ_ALIKE_IN_ARRAYS =
  /^(?:smallint|int|integer|bigint|boolean|uuid|text|(?:varchar|character varying)(?:\(\d+\))?)\[\d*]$/;

/** Reads a type as SQL spells it, such as `numeric(10, 2)` or `bigint unsigned`. */
export function columnType(dialect: Dialect, declared: string, reading: Reading): ColumnType {
  const spelled = declared.toLowerCase();
  const name = /^\w*/.exec(spelled)?.[0] ?? '';
  const opaque: ColumnType & { kind: 'opaque' } = {
    kind: 'opaque',
    name: `values of the type "${declared}"`,
    hidesNull: name === 'json' || name === 'jsonb',
  };
  if (spelled.endsWith(']')) {
    const isRead = dialect === 'postgres' && READ_ALIKE_IN_ARRAYS.test(spelled);
    const items = isRead ? columnType(dialect, spelled.replace(/\[\d*]$/, ''), reading) : undefined;
    return { ...opaque, hidesNull: false, items };
  }
  if (dialect === 'sqlite') return sqliteType(spelled, reading) ?? opaque;
  if (name === 'enum') return mysqlEnum(declared);
  return serverType(dialect === 'postgres', name, spelled, reading) ?? opaque;
}

function serverType(
  isPostgres: boolean,
  name: string,
  spelled: string,
  reading: Reading,
): ColumnType | undefined {
  const isMysqlSerial = name === 'serial' && !isPostgres;
  const bits = name === 'serial' ? (isPostgres ? 32 : 64) : INTEGER_BITS.get(name);
  if (bits) {
    const isUnsigned = isMysqlSerial || spelled.includes('unsigned');
    return integerType(bits, bits === 64 ? reading.bigint : 'number', isUnsigned);
  }
  const max = isPostgres ? Infinity : Number.MAX_VALUE;
  switch (name) {
    case 'numeric':
    case 'decimal': {
      const [precision, scale] = spelled.match(/-?\d+/g)?.map(Number) ?? [];
      return decimalType(reading.decimal, precision ?? (isPostgres ? undefined : 10), scale);
    }
    case 'double':
      return { kind: 'float', max };
    case 'real':
    case 'float':
      return { kind: 'float', max, isSingle: isPostgres || name === 'float' };
    case 'boolean':
      return { kind: 'boolean' };
    case 'uuid':
      return { kind: 'uuid' };
    case 'date':
      return reading.date;
    case 'datetime':
    case 'timestamp':
      return spelled.includes('with time zone') ? reading.timestamptz : reading.timestamp;
    default:
      return textType(isPostgres, name, spelled);
  }
}

function textType(isPostgres: boolean, name: string, spelled: string): ColumnType | undefined {
  const [length] = /(?<=\()\d+/.exec(spelled)?.map(Number) ?? [];
  if (name === 'text' || name === 'varchar' || spelled.startsWith('character varying')) {
    return { kind: 'text', isLoose: !isPostgres, stores: fitting(length) };
  }
  if (name === 'char' || name === 'character') {
    const stores = fitting(length ?? 1, isPostgres ? 'added' : 'removed');
    return { kind: 'text', isLoose: true, stores };
  }
  return /^(?:bpchar|(?:ci|tiny|medium|long)text)$/.test(name)
    ? { kind: 'text', isLoose: true }
    : undefined;
}

/** It would take a label in any letter case, or a label's number. */
function mysqlEnum(declared: string): ColumnType {
  const labels = [...declared.matchAll(/'((?:[^']|'')*)'/g)].map(([, label = '']) =>
    label.replaceAll("''", "'"),
  );
  return { kind: 'text', isLoose: true, stores: (text) => labels.find((each) => each === text) };
}

/** SQLite takes any words as a type. The first three tests follow its own rules of affinity. */
function sqliteType(spelled: string, reading: Reading): ColumnType | undefined {
  const text: ColumnType = { kind: 'text', isLoose: true, holdsDates: true };
  if (/int|^bool/.test(spelled)) return integerType(64, reading.bigint);
  if (/char|clob|text/.test(spelled)) return text;
  if (/real|floa|doub|^numeric|^decimal/.test(spelled)) return { kind: 'float', max: Infinity };
  return /^(?:date|time|uuid)/.test(spelled) ? text : undefined;
}
