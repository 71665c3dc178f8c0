import { readChoice, readKnownKeys, readList, readString } from '../support/read.js';
import { fail, isDate, isPlainObject, type Fields } from '../support/values.js';
import { hasEquals } from './conditions/equatable.js';
import { assertDepth, readConditions } from './conditions/read.js';
import { readSettings, type Definition } from './definition.js';
import { nameRule, readNames, type Rule } from './rule.js';
import { copyWith, snapshot } from './snapshot.js';

// Version 2 adds these. JSON without them stays version 1, which earlier releases read.
const VERSION_2_KEYS = /[{,]"\$(has|startsWith|can)":/;

const REQUIRED_KEYS = 3;
const RULE_READERS: {
  readonly [Key in Exclude<keyof Rule, 'predicate'>]: (value: unknown, path: string) => Rule[Key];
} = {
  effect: (value, path) => readChoice(value, path, 'can', 'cannot'),
  actions: readNames,
  subjects: readNames,
  attributes: readNames,
  conditions: (value, path) => readConditions(decode(value, path), path),
  reason: readString,
  role: readString,
  data: decode,
};

/**
 * An ability's stored form. Every later release reads it.
 *
 * @example
 * const ability = createAbility(JSON.parse(JSON.stringify(original)));
 */
export interface AbilityJSON {
  /** It is 2 where a rule uses `$has`, `$startsWith` or `$can`. The type stays 1 for programs that name it. */
  readonly version: 1;
  readonly rules: readonly Omit<Rule, 'predicate'>[];
  readonly aliases?: Readonly<Record<string, readonly string[]>>;
  readonly inherits?: Readonly<Record<string, readonly string[]>>;
  readonly missingAttributes?: 'throw' | 'null';
}

export function definitionToJSON(definition: Definition): AbilityJSON {
  const rules = definition.rules.map((rule, index) => ruleToJSON(rule, nameRule(rule, index)));
  const conditions = JSON.stringify(rules.map((rule) => rule.conditions));
  return {
    version: (VERSION_2_KEYS.test(conditions) ? 2 : 1) as 1,
    rules,
    aliases: snapshot(Object.fromEntries(definition.aliases)),
    inherits: snapshot(Object.fromEntries(definition.inherits)),
    missingAttributes: definition.missingAttributes,
  };
}

export function ruleToJSON(rule: Rule, name: string): Omit<Rule, 'predicate'> {
  return copyWith(rule, (value) => {
    if (typeof value === 'function' || hasEquals(value)) {
      fail(`Cannot serialise ${name}: it has a predicate or equals().`);
    }
    return tagged(value);
  }) as Rule;
}

export function definitionFromJSON(json: unknown): Definition {
  const fields = readKnownKeys(json, 'The ability JSON', [
    'version',
    'rules',
    'aliases',
    'inherits',
    'missingAttributes',
  ]);
  if (fields.version !== 1 && fields.version !== 2)
    fail('The ability JSON must be version 1 or 2.');
  return {
    rules: readList(fields.rules, 'rules', ruleFromJSON),
    ...readSettings(fields),
  };
}

export function ruleFromJSON(json: unknown, place: string): Rule {
  const fields = readKnownKeys(json, place, Object.keys(RULE_READERS));
  const rule: Record<string, unknown> = {};
  Object.entries(RULE_READERS).forEach(([key, read], index) => {
    // A key that is present is read even if it is `undefined`: leaving it out would widen the rule.
    if (index < REQUIRED_KEYS || key in fields) rule[key] = read(fields[key], `${place}.${key}`);
  });
  return rule as unknown as Rule;
}

/** The stand-in for a value that JSON lacks. */
export function tagged(value: unknown): Fields | undefined {
  if (typeof value === 'bigint') return { $bigint: String(value) };
  if (value === Infinity || value === -Infinity) return { $number: String(value) };
  return isDate(value) ? { $date: value.toJSON() } : undefined;
}

export function decode(json: unknown, place: string): unknown {
  return copyWith(json, untagged, place);
}

function untagged(value: unknown, path: string, depth: number): unknown {
  // A level of conditions can take two of JSON: `$or` and its list.
  assertDepth(depth / 2 - 1, path);
  const [[tag, text] = [''], other] = isPlainObject(value) ? Object.entries(value) : [];
  if (!['$date', '$bigint', '$number'].includes(tag)) return undefined;
  if (typeof text === 'string' && !other) {
    const read = tag === '$date' ? new Date(text) : /^-?\d+$/.test(text) ? BigInt(text) : +text;
    if (tagged(read)?.[tag] === text) return read;
  }
  return fail(`${path} is not a valid ${tag}.`);
}
