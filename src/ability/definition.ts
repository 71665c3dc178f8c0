import { readChoice, readObject } from '../support/read.js';
import { fail, type Fields } from '../support/values.js';
import { readName, readNames, type Rule } from './rule.js';

/** From an alias to the actions it covers, or from a subject to those whose rules it inherits. */
export type Links = ReadonlyMap<string, readonly string[]>;

/** All that an ability is made of, validated. */
export interface Definition {
  readonly rules: readonly Rule[];
  readonly aliases: Links;
  readonly inherits: Links;
  readonly missingAttributes: 'throw' | 'null';
}

export const NO_LINKS: Links = new Map();

const DEFAULT_ALIASES: Links = new Map([
  ['read', ['index', 'show']],
  ['create', ['new']],
  ['update', ['edit']],
]);

/** The actions whose rules apply to `action`. */
export function actionsCovering(action: string, aliases: Links): Set<string> {
  const found = new Set([action]);
  for (const covered of found) {
    for (const links of [DEFAULT_ALIASES, aliases]) {
      links.forEach((actions, alias) => actions.includes(covered) && found.add(alias));
    }
  }
  return found;
}

/** The subjects whose rules apply to `subject`. */
export function subjectsCovering(subject: string, inherits: Links): Set<string> {
  const found = new Set([subject]);
  for (const heir of found) inherits.get(heir)?.forEach((parent) => found.add(parent));
  return found;
}

export function addAlias(
  aliases: Links,
  name: string,
  actions: unknown,
  place = `alias "${name}"`,
): Links {
  return addLink(aliases, name, actions, place, 'manage', (target) =>
    actionsCovering(name, aliases).has(target),
  );
}

function addParents(
  inherits: Links,
  name: string,
  parents: unknown,
  place = `inherits "${name}"`,
): Links {
  return addLink(inherits, name, parents, place, 'all', (target) =>
    subjectsCovering(target, inherits).has(name),
  );
}

function addLink(
  links: Links,
  name: string,
  value: unknown,
  place: string,
  wildcard: string,
  leadsBack: (target: string) => boolean,
): Links {
  const targets = readNames(value, place);
  for (const each of [readName(name, place), ...targets]) {
    if (each === wildcard || each === '__proto__') fail(`${place} may not use "${each}".`);
  }
  if (targets.some(leadsBack)) fail(`${place} forms a cycle.`);
  return new Map(links).set(name, [...new Set([...(links.get(name) ?? []), ...targets])]);
}

export function readAliases(aliases: unknown): Links {
  return readLinks(aliases, 'aliases', addAlias);
}

function readLinks(value: unknown = {}, place: string, add: typeof addAlias): Links {
  const fields = readObject(value, place);
  return Object.keys(fields).reduce(
    (links, name) => add(links, name, fields[name], `${place}.${name}`),
    NO_LINKS,
  );
}

export function readSettings(options: Fields): Pick<Definition, 'inherits' | 'missingAttributes'> {
  const { inherits, missingAttributes = 'throw' } = options;
  return {
    inherits: readLinks(inherits, 'inherits', addParents),
    missingAttributes: readChoice(missingAttributes, 'missingAttributes', 'throw', 'null'),
  };
}

/** The later rules outrank the earlier. Aliases and inheritance are shared, so they must agree. */
export function mergeDefinitions(earlier: Definition, later: Definition): Definition {
  return {
    rules: [...earlier.rules, ...later.rules],
    aliases: mergeLinks(earlier.aliases, later.aliases, addAlias),
    inherits: mergeLinks(earlier.inherits, later.inherits, addParents),
    missingAttributes: earlier.missingAttributes === 'null' ? later.missingAttributes : 'throw',
  };
}

function mergeLinks(earlier: Links, later: Links, add: typeof addAlias): Links {
  return [...later].reduce((links, [name, targets]) => {
    if (String([...(earlier.get(name) ?? targets)].sort()) !== String([...targets].sort())) {
      fail(`Cannot merge: "${name}" is defined differently.`);
    }
    return add(links, name, targets);
  }, earlier);
}
