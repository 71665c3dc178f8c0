import {
  DAY,
  decimalType,
  fitting,
  integerType,
  type ColumnType,
  type TextType,
} from '../filter/column-type.js';
import type { Field, Schema } from './schema.js';

const INTEGER_BITS = new Map(Object.entries({ TinyInt: 8, SmallInt: 16, MediumInt: 24 }));
const SEARCHABLE = new Set(['fixed', 'text', 'uuid', 'boolean']);
const PLAIN_TEXT = /^(?:|VarChar|(?:Tiny|Medium|Long)?Text)$/;

export function typeOf(field: Field, schema: Schema, exactText: boolean): ColumnType {
  const [, native = '', sizes = ''] = /@\w+\.(\w+)(?:\(([^)]*)\))?/.exec(field.attributes) ?? [];
  const [size, scale] = sizes.match(/\d+/g)?.map(Number) ?? [];
  const isUnsigned = native.startsWith('Unsigned');
  const opaque: ColumnType & { kind: 'opaque' } = {
    kind: 'opaque',
    name: `values of the type "${native || field.type}${field.isList ? '[]' : ''}"`,
    // Prisma reads a null list as an empty one.
    hidesNull: field.type === 'Json' || field.isList,
  };
  const labels = schema.enums.get(field.type);
  if (field.isList) {
    const items = typeOf({ ...field, isList: false }, schema, exactText);
    return SEARCHABLE.has(items.kind) && field.type !== 'Decimal' ? { ...opaque, items } : opaque;
  }
  if (labels) return { kind: 'text', isLoose: false, labels };

  switch (field.type) {
    case 'Int': {
      if (schema.provider === 'sqlite') return SAFE_INTEGER;
      const bits = INTEGER_BITS.get(native.replace('Unsigned', '')) ?? 32;
      return integerType(bits, 'number', isUnsigned);
    }
    case 'BigInt':
      return integerType(isUnsigned ? 63 : 64, 'number', isUnsigned);
    case 'Float':
      return native === 'Real' || native === 'Float' ? opaque : FLOAT;
    case 'Decimal':
      if (native === 'Money') return opaque;
      return size === undefined
        ? decimalType('object', 65, 30)
        : decimalType('object', size, scale);
    case 'Boolean':
      return { kind: 'boolean' };
    case 'DateTime':
      if (native === 'Time' || native === 'Timetz') return opaque;
      return { kind: 'instant', step: native === 'Date' ? DAY : 1 };
    case 'String': {
      if (native === 'Uuid') return { kind: 'uuid' };
      const isMysql = schema.provider === 'mysql';
      if (!PLAIN_TEXT.test(native) && !(isMysql && native === 'Char')) return opaque;
      const length = size ?? (isMysql && !native ? MYSQL_DEFAULT_LENGTH : undefined);
      const stores = fitting(length, native === 'Char' ? 'removed' : undefined);
      return { ...(isMysql && !exactText ? LOOSE_TEXT : EXACT_TEXT), stores };
    }
    default:
      return opaque;
  }
}

const SAFE_INTEGER: ColumnType = { ...integerType(54), min: String(Number.MIN_SAFE_INTEGER) };

const FLOAT: ColumnType = { kind: 'float', max: 1.797693134862315e308, digits: 16 };

const MYSQL_DEFAULT_LENGTH = 191;

const EXACT_TEXT: TextType = { kind: 'text', isLoose: false };

const LOOSE_TEXT: TextType = {
  kind: 'text',
  isLoose: true,
  refusal:
    "MySQL's default collation ignores letter case and trailing spaces, and Prisma cannot override it. " +
    'Give the columns a binary NO PAD collation, and the source { exactText: true }',
};
