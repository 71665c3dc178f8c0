import { createHash } from 'node:crypto';
import { inspect } from 'node:util';
import type { Condition, PropertyCondition } from '../../ability/conditions/condition.js';
import { tagged } from '../../ability/json.js';
import { SCALES } from '../../reach/compare/scales.js';
import { isList, isObject, isPlainObject, type Fields } from '../../support/values.js';
import { isData, spellingsOf } from './to-data.js';

const WHOLE = { depth: null, maxArrayLength: null, maxStringLength: null, sorted: true };

/** The tree as JSON. It keeps every property that is read, and of code only a digest. */
export function storeCondition(condition: Condition): Fields {
  const { kind } = condition;
  switch (condition.kind) {
    case 'always':
    case 'never':
      return { kind };
    case 'rule':
      return storeCondition(condition.condition);
    case 'not': {
      const inner = storeCondition(condition.condition);
      return inner.kind === 'always' ? { kind: 'never' } : { kind, condition: inner };
    }
    case 'and':
    case 'or':
      return join(condition.kind, condition.conditions.map(storeCondition));
    case 'relation':
      return { kind, property: condition.property, condition: storeCondition(condition.condition) };
    case 'predicate':
      return storeCode('source' in condition ? condition.source : condition.test);
    default:
      return storeTest(condition);
  }
}

export function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 20);
}

function join(kind: 'and' | 'or', all: readonly Fields[]): Fields {
  const neutral = kind === 'and' ? 'always' : 'never';
  const conditions = all.filter((each) => each.kind !== neutral);
  return conditions.length > 1 ? { kind, conditions } : (conditions[0] ?? { kind: neutral });
}

function storeCode(source: unknown): Fields {
  return { kind: 'predicate', source: digestOfSource(source) };
}

/** Of a function or a value, with the text of each function in it. */
export function digestOfSource(source: unknown): string {
  const outline = typeof source === 'function' ? '' : inspect(source, WHOLE);
  // A checkout on Windows has the same code.
  return digestOf([outline, ...functionsIn(source)].join('').replace(/\r\n?/g, '\n'));
}

function functionsIn(value: unknown): string[] {
  if (typeof value === 'function') return [String(value)];
  return isList(value) || isPlainObject(value) ? Object.values(value).flatMap(functionsIn) : [];
}

/** An object's own `equals` is code, and so for our purposes is an order that the matcher refuses. */
function storeTest(test: Exclude<PropertyCondition, { kind: 'relation' }>): Fields {
  const { kind, property } = test;
  const isPlain = (value: unknown): boolean =>
    ['lt', 'lte', 'gt', 'gte'].includes(kind)
      ? value === null || (isData(value) && SCALES.some(({ holds }) => holds(value)))
      : isData(value);
  const all = ('values' in test ? test.values : [test.value]).flatMap(spellingsOf);
  const values = all.filter(isData).map((value) => tagged(value) ?? value);
  const plain =
    'value' in test && values.length === 1
      ? { kind, property, value: values[0] }
      : { kind: kind === 'has' ? kind : 'in', property, values };

  const isPresent = { kind: 'not', condition: { kind: 'equals', property, value: null } };
  const asked = kind === 'in' ? 'equals' : kind;
  return join('or', [
    plain,
    ...all
      .filter((value) => !isPlain(value))
      .map((value) => join('and', [isPresent, storeCode([property, asked, value, textOf(value)])])),
  ]);
}

/** Inspecting an object does not show its private fields. */
function textOf(value: unknown): string {
  return isObject(value) && typeof value.toString !== 'function' ? '' : String(value);
}
