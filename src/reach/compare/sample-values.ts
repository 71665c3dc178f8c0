import type { PropertyCondition } from '../../ability/conditions/condition.js';
import { isPastExact, SCALES, type Point } from './scales.js';

/** Any value that a record can hold meets and fails the same tests as one of these. */
export interface Samples {
  /** Of the kinds that the tests name, so a record is likely to hold them. */
  readonly usual: unknown[];
  /** Other forms that the matcher accepts, such as `"7.0"` for `7`. */
  readonly unusual: unknown[];
}

/** For the tests of one property. They may not mix `startsWith` with numbers or dates. */
export function sampleValues(tests: readonly PropertyCondition[]): Samples {
  const named = [...new Set(tests.flatMap(valuesOf))]
    .filter((value) => value !== null)
    .map((value) => (isPastExact(value) ? BigInt(value) : value));
  const texts = new Set(named.filter((value) => typeof value === 'string'));
  const prefixes = tests.flatMap((test) => (test.kind === 'startsWith' ? test.value : []));
  const usual: unknown[] = [...named, ...prefixes.map((each) => textAfter(each, texts, prefixes))];
  const unusual: unknown[] = [];
  const hasBoolean = named.some((value) => typeof value === 'boolean');

  for (const { holds, mark } of SCALES) {
    const held = named.filter(holds);
    if (held.length === 0) continue;
    const { points, gaps } = mark(held);
    const isOrdered = tests.some((test) => isOrder(test) && valuesOf(test).some(holds));
    const isText = held.every((value) => typeof value === 'string');
    const asText = (point: Point): string => firstNotIn(texts, point.text);
    const others = isOrdered ? gaps : isText ? [] : gaps.slice(-2).reverse();
    // Beside a boolean, 0 and 1 are its other spellings, and no sign that it may hold a 2.
    const isFlag =
      hasBoolean && !isOrdered && points.every(({ value }) => value === 0 || value === 1);
    for (const gap of others)
      (isFlag ? unusual : usual).push((isText ? undefined : gap.value) ?? asText(gap));
    if (texts.size === 0) continue;
    for (const point of [...points, ...others]) {
      if (point.value !== undefined) unusual.push(point.value);
      if (isOrdered || !isText) unusual.push(asText(point));
    }
  }
  if (hasBoolean) {
    usual.push(true, false);
    unusual.push(1, 0);
  }
  if (texts.size > 0 || usual.length === prefixes.length)
    unusual.unshift(textAfter('', texts, prefixes));
  // A rule's ObjectId or UUID is kept as its text, but can be compared only with another id.
  const id = [...texts].find((text) => /^[\da-f-]{24,36}$/.test(text));
  if (id)
    unusual.unshift(
      firstNotIn(texts, (count) => `${id.slice(0, -8)}${String(count).padStart(8, '0')}`),
    );
  return { usual, unusual };
}

export function isOrder({ kind }: PropertyCondition): boolean {
  return kind === 'lt' || kind === 'lte' || kind === 'gt' || kind === 'gte';
}

/** What the property itself is compared with. */
export function valuesOf(test: PropertyCondition): readonly unknown[] {
  if (test.kind === 'in') return test.values;
  return 'value' in test && test.kind !== 'startsWith' ? [test.value] : [];
}

/** A text that has this prefix, has no longer one, and is not taken. */
function textAfter(
  prefix: string,
  taken: ReadonlySet<string>,
  prefixes: readonly string[],
): string {
  const longer = prefixes.filter((each) => each.length > prefix.length);
  for (let count = 0; ; count++) {
    const text = `${prefix}${count === 0 ? 'other' : String.fromCodePoint(96 + count)}`;
    if (!taken.has(text) && !longer.some((each) => text.startsWith(each))) return text;
  }
}

function firstNotIn(taken: ReadonlySet<string>, spell: (count: number) => string): string {
  let count = 0;
  while (taken.has(spell(count))) count++;
  return spell(count);
}
