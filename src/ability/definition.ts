import { reject } from './conditions/read.js';
import { readNames, type Rule } from './rule.js';
import { isPlainObject, type Fields } from './values.js';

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

export function addAlias(aliases: Links, name: string, actions: unknown): Links {
  return addLink(aliases, name, actions, 'alias', 'manage', (target) =>
    actionsCovering(name, aliases).has(target),
  );
}

function addParents(inherits: Links, name: string, parents: unknown): Links {
  return addLink(inherits, name, parents, 'inherits', 'all', (target) =>
    subjectsCovering(target, inherits).has(name),
  );
}

function addLink(
  links: Links,
  name: string,
  value: unknown,
  kind: string,
  wildcard: string,
  leadsBack: (target: string) => boolean,
): Links {
  const place = `${kind} "${name}"`;
  const targets = readNames(value, place);
  const reserved = readNames([name, ...targets], place).find(
    (each) => each === wildcard || each === '__proto__',
  );
  if (reserved) throw new TypeError(`${place} may not use the reserved name "${reserved}".`);
  const loop = targets.find(leadsBack);
  if (loop) throw new TypeError(`${place} forms a cycle through "${loop}".`);
  return new Map(links).set(name, [...new Set([...(links.get(name) ?? []), ...targets])]);
}

export function readAliases(aliases: unknown): Links {
  return readLinks(aliases, 'aliases', addAlias);
}

function readLinks(value: unknown, place: string, add: typeof addAlias): Links {
  if (value === undefined) return NO_LINKS;
  if (!isPlainObject(value)) return reject(place, 'a plain object', value);
  return Object.keys(value).reduce((links, name) => add(links, name, value[name]), NO_LINKS);
}

export function readSettings(options: Fields): Pick<Definition, 'inherits' | 'missingAttributes'> {
  const { inherits, missingAttributes = 'throw' } = options;
  if (missingAttributes !== 'throw' && missingAttributes !== 'null') {
    throw new TypeError('missingAttributes must be "throw" or "null".');
  }
  return { inherits: readLinks(inherits, 'inherits', addParents), missingAttributes };
}

export function readKnownKeys(value: unknown, place: string, known: readonly string[]): Fields {
  if (!isPlainObject(value)) return reject(place, 'a plain object', value);
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown === undefined) return value;
  throw new TypeError(`${place} has the unknown key "${unknown}". Use ${known.join(', ')}.`);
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
    const known = earlier.get(name);
    if (
      known &&
      (known.length !== targets.length || known.some((target) => !targets.includes(target)))
    ) {
      throw new TypeError(`Cannot merge abilities that define "${name}" differently.`);
    }
    return add(links, name, targets);
  }, earlier);
}
