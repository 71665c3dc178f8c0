/** What a column holds and how its driver reads it, which together decide what `can` answers. */
export type ColumnType =
  | FixedType
  | FloatType
  | { readonly kind: 'boolean' }
  | TextType
  | { readonly kind: 'uuid' }
  | InstantType
  /** A date, read as `YYYY-MM-DD`. */
  | { readonly kind: 'day' }
  /** It can be compared with null at most. Not even that where null is read differently, as in JSON. */
  | {
      readonly kind: 'opaque';
      readonly name: string;
      readonly hidesNull?: boolean;
      /** It is read as a list of these, so a rule can ask what it has. */
      readonly items?: ColumnType | undefined;
    };

/** Integers and decimals. */
export interface FixedType {
  readonly kind: 'fixed';
  readonly isDecimal?: boolean;
  readonly scale: number;
  readonly min: string;
  readonly max: string;
  /** Text has `scale` digits after the point; free text has as many as were stored. */
  readonly readAs: 'number' | 'text' | 'free text' | 'object';
}

export interface FloatType {
  readonly kind: 'float';
  /** Infinity, where the column can hold it. */
  readonly max: number;
  readonly isSingle?: boolean;
  /** The library rounds a parameter to this many significant digits. */
  readonly digits?: number;
}

export interface TextType {
  readonly kind: 'text';
  /** The database's own `=` may ignore letter case or trailing spaces. */
  readonly isLoose: boolean;
  /** Why rules cannot compare it, where the library has no exact comparison to offer. */
  readonly refusal?: string;
  /** An enum's known labels. The database rejects any other in a comparison. */
  readonly labels?: readonly string[];
  /** Characters that its encoding lacks. The database rejects them in a comparison too. */
  readonly lacks?: RegExp | undefined;
  /** SQLite has no type for dates, and can read them from ISO text. */
  readonly holdsDates?: boolean;
  /** What a write of the text leaves, if that can differ; `undefined` if it does not fit. */
  readonly stores?: ((text: string) => string | undefined) | undefined;
}

/** Read as a `Date`. */
export interface InstantType {
  readonly kind: 'instant';
  /** A value given to the database must be a multiple of this many milliseconds. */
  readonly step: number;
  readonly encode?: (date: Date) => unknown;
  /** What a write of a `Date` or an ISO string leaves, if the column drops the time of day. */
  readonly stores?: (value: Date | string) => Date;
}

export const DAY = 86_400_000;

export function integerType(
  bits: number,
  readAs: FixedType['readAs'] = 'number',
  isUnsigned = false,
): FixedType {
  const size = 2n ** BigInt(bits);
  const min = isUnsigned ? 0n : -size / 2n;
  return { kind: 'fixed', scale: 0, min: String(min), max: String(min + size - 1n), readAs };
}

/** With no precision, it is PostgreSQL's unconstrained `numeric`. */
export function decimalType(
  readAs: FixedType['readAs'],
  precision?: number,
  scale: number = precision === undefined ? 1000 : 0,
): FixedType {
  const whole = '9'.repeat(Math.max((precision ?? 2000) - scale, 0)) || '0';
  const max = scale > 0 ? `${whole}.${'9'.repeat(scale)}` : whole;
  const isFree = readAs === 'text' && precision === undefined;
  return {
    kind: 'fixed',
    isDecimal: true,
    scale: Math.max(scale, 0),
    min: `-${max}`,
    max,
    readAs: isFree ? 'free text' : readAs,
  };
}

/** `stores` for a column of limited length. Engines drop excess spaces without a word. */
export function fitting(
  length: number | undefined,
  padding?: 'added' | 'removed',
): TextType['stores'] {
  if (length === undefined) return undefined;
  return (text) => {
    const room = length - Array.from(text).length;
    if (room < 0) return undefined;
    if (padding === 'added') return text + ' '.repeat(room);
    return padding === 'removed' ? text.replace(/ +$/, '') : text;
  };
}
