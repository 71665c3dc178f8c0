import { hasEquals } from './conditions/compare.js';
import { reject } from './conditions/read.js';
import { MAX_DEPTH } from './conditions/syntax.js';
import { readAliases, readKnownKeys, readSettings, type Definition } from './definition.js';
import { locate, nameRule, readRule, type Rule } from './rule.js';
import { isDate, isList, isPlainObject, type Fields } from './values.js';

const VERSION = 1;
// A level of conditions can take two of JSON: `$or` and its list.
const MAX_JSON_DEPTH = 2 * MAX_DEPTH + 2;
const RULE_KEYS = [
  'effect',
  'actions',
  'subjects',
  'attributes',
  'conditions',
  'reason',
  'role',
  'data',
];

/**
 * An ability's stored form. Every later release reads it.
 *
 * @example
 * const ability = createAbility(JSON.parse(JSON.stringify(original)));
 */
export interface AbilityJSON {
  readonly version: 1;
  readonly rules: readonly Omit<Rule, 'predicate'>[];
  readonly aliases?: Readonly<Record<string, readonly string[]>>;
  readonly inherits?: Readonly<Record<string, readonly string[]>>;
  readonly missingAttributes?: 'throw' | 'null';
}

export function definitionToJSON({
  rules,
  aliases,
  inherits,
  missingAttributes,
}: Definition): AbilityJSON {
  return {
    version: VERSION,
    rules: rules.map((rule, index) => ruleToJSON(rule, nameRule(rule, index))),
    aliases: structuredClone(Object.fromEntries(aliases)),
    inherits: structuredClone(Object.fromEntries(inherits)),
    missingAttributes,
  };
}

export function ruleToJSON(rule: Rule, name: string): Omit<Rule, 'predicate'> {
  const encode = (value: unknown): unknown => {
    if (typeof value === 'function' || hasEquals(value)) {
      throw new TypeError(
        `Cannot serialise ${name}: JSON holds no predicate or object with equals().`,
      );
    }
    if (typeof value === 'bigint') return { $bigint: String(value) };
    if (value === Infinity || value === -Infinity) return { $number: String(value) };
    if (isDate(value)) return { $date: value.toISOString() };
    if (isList(value)) return value.map(encode);
    return isPlainObject(value) ? mapValues(value, encode) : value;
  };
  return encode(rule) as Rule;
}

export function definitionFromJSON(json: unknown): Definition {
  try {
    const keys = ['version', 'rules', 'aliases', 'inherits', 'missingAttributes'];
    const fields = readKnownKeys(json, 'the ability', keys);
    const { version, rules, aliases } = fields;
    if (version !== VERSION)
      throw new TypeError(`version must be ${VERSION}. Is this from a newer release?`);
    if (!isList(rules)) return reject('rules', 'a list', rules);
    return {
      rules: Array.from(rules, (rule, index) => ruleFromJSON(rule, `rules[${index}]`)),
      aliases: readAliases(aliases),
      ...readSettings(fields),
    };
  } catch (error) {
    throw locate(error, 'ability JSON');
  }
}

export function ruleFromJSON(json: unknown, place: string): Rule {
  const fields = readKnownKeys(json, place, RULE_KEYS);
  try {
    const { effect, actions, subjects, attributes, conditions, data } = fields;
    if (effect !== 'can' && effect !== 'cannot')
      throw new TypeError('effect must be "can" or "cannot".');
    const args = [actions, subjects];
    if ('attributes' in fields) {
      args.push(isList(attributes) ? attributes : reject('attributes', 'a list', attributes));
    }
    if ('conditions' in fields) {
      if (!isPlainObject(conditions)) reject('conditions', 'a plain object', conditions);
      args.push(decode(conditions, 'conditions', 0));
    }
    const rule = readRule(effect, args);
    for (const key of ['reason', 'role'] as const) {
      const text = fields[key];
      if (text !== undefined)
        rule[key] = typeof text === 'string' ? text : reject(key, 'a string', text);
    }
    if (data !== undefined) rule.data = decode(data, 'data', 0);
    return rule;
  } catch (error) {
    throw error instanceof TypeError ? new TypeError(`${place}: ${error.message}`) : error;
  }
}

function decode(value: unknown, path: string, depth: number): unknown {
  if (depth > MAX_JSON_DEPTH)
    throw new TypeError(`${path} is nested deeper than ${MAX_DEPTH} levels.`);
  if (isList(value))
    return value.map((item, index) => decode(item, `${path}[${index}]`, depth + 1));
  if (!isPlainObject(value)) return value;
  const [tag = '', ...others] = Object.keys(value);
  if (!['$date', '$bigint', '$number'].includes(tag)) {
    return mapValues(value, (each, key) => decode(each, `${path}.${key}`, depth + 1));
  }
  const text = value[tag];
  if (typeof text === 'string' && others.length === 0) {
    if (tag === '$bigint' && /^-?\d+$/.test(text)) return BigInt(text);
    if (tag === '$number' && /^-?Infinity$/.test(text)) return Number(text);
    if (tag === '$date' && new Date(text).toJSON() === text) return new Date(text);
  }
  throw new TypeError(`${path} is not a ${tag} as toJSON() writes it.`);
}

function mapValues(object: Fields, map: (value: unknown, key: string) => unknown): Fields {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));
}
