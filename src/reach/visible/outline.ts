import { ownRulebook } from '../../ability/ability.js';
import type { Definition } from '../../ability/definition.js';
import { isCaslAbility, type CaslAbility } from '../../ability/foreign/casl.js';
import { isCustomAbility } from '../../ability/foreign/custom.js';
import { planSchema } from '../../plan/plan-schema.js';
import { unique } from '../../support/collections.js';
import { fail, isList, isPlainObject, kindOf } from '../../support/values.js';
import type { Whole } from './whole.js';

/**
 * Makes a function that gives an ability's rules without the values in their conditions. Whether
 * something is `never` does not depend on those, so abilities with one outline have one view.
 */
export function outliner({ schema, runtime }: Whole): (ability: unknown) => string {
  let actions: readonly string[] | undefined;
  const askedActions = (): readonly string[] =>
    (actions ??= unique(planSchema(schema, runtime.options).checks.map(({ action }) => action)));
  // CASL's abilities can be updated, so only our own are remembered.
  const known = new WeakMap<Definition, string>();
  return (ability) => {
    const definition = ownRulebook(ability)?.definition;
    if (!definition)
      return isCaslAbility(ability) ? caslOutline(ability, askedActions()) : refuse(ability);
    const outline = known.get(definition) ?? ownOutline(definition);
    known.set(definition, outline);
    return outline;
  };
}

function ownOutline({ rules, aliases, inherits }: Definition): string {
  let outline = JSON.stringify([[...aliases], [...inherits]]);
  let previous = '';
  for (const { effect, actions, subjects, attributes = [], conditions, predicate } of rules) {
    const test = predicate ? '?' : shapeOf(conditions);
    const rule = `${effect}${spell(actions)}${spell(subjects)}${spell(attributes)}${test}`;
    // As with a rule for each of a user's teams.
    if (rule !== previous) outline += rule;
    previous = rule;
  }
  return outline;
}

/**
 * CASL keeps its aliases and wildcards to itself, so this notes which rules each question finds.
 * An action means the same for every subject, so it is enough to ask about one that it is used with.
 */
function caslOutline(ability: CaslAbility, actions: readonly string[]): string {
  const subjects = new Set(['']);
  const tried = new Set<string>();
  let outline = 'casl';
  for (const rule of ability.rules) {
    const { inverted, subject, fields, conditions } = rule;
    const named = namesIn(subject);
    const action = spell(namesIn('action' in rule ? rule.action : []));
    if (named[0] && !tried.has(action)) {
      subjects.add(named[0]);
      tried.add(action);
    }
    outline += `${inverted ? '-' : '+'}${action}${spell(named)}${spell(namesIn(fields))}${shapeOf(conditions)}`;
  }
  for (const subject of subjects) {
    for (const action of actions) {
      outline += ';';
      for (const { priority } of ability.possibleRulesFor(action, subject))
        outline += `${priority},`;
    }
  }
  return outline;
}

function namesIn(names: unknown = []): string[] {
  return isList(names) ? names.map(String) : [String(names)];
}

/** With their lengths, so that no name can pass for two. */
function spell(names: readonly string[]): string {
  let text = '(';
  for (const name of names) text += `${name.length}:${name}`;
  return text;
}

function shapeOf(value: unknown, key = ''): string {
  if (key === '$can') return JSON.stringify(value);
  if (isList(value)) {
    if (!['$and', '$or', '$nor'].includes(key)) return value.length > 0 ? '[_]' : '[]';
    return `[${[...new Set(value.map((item) => shapeOf(item)))].join('')}]`;
  }
  if (!isPlainObject(value) || typeof value.equals === 'function') return value ? '_' : '0';
  let shape = '{';
  for (const name of Object.keys(value))
    shape += `${name.length}:${name}${shapeOf(value[name], name)}`;
  return `${shape}}`;
}

function refuse(ability: unknown): never {
  return fail(
    isCustomAbility(ability)
      ? 'visibleSchema cannot read the rules of a custom ability. Pass one from defineAbility, or from CASL.'
      : `visibleSchema expected an ability, but got ${kindOf(ability)}. Pass one for guests too, and await a promise first.`,
  );
}
