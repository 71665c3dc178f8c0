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

type LinkKind = 'aliases' | 'inherits';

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

export function addLink(
  kind: LinkKind,
  links: Links,
  name: string,
  value: unknown,
  place = `${kind}.${name}`,
): Links {
  const isAlias = kind === 'aliases';
  const targets = readNames(value, place);
  for (const each of [readName(name, place), ...targets]) {
    if (each === (isAlias ? 'manage' : 'all') || each === '__proto__')
      fail(`${place} may not use "${each}".`);
  }
  const leadsBack = (target: string): boolean =>
    isAlias ? actionsCovering(name, links).has(target) : subjectsCovering(target, links).has(name);
  if (targets.some(leadsBack)) fail(`${place} forms a cycle.`);
  return new Map(links).set(name, [...new Set([...(links.get(name) ?? []), ...targets])]);
}

function readLinks(kind: LinkKind, value: unknown = {}): Links {
  let links = NO_LINKS;
  for (const [name, targets] of Object.entries(readObject(value, kind)))
    links = addLink(kind, links, name, targets);
  return links;
}

/** All of a definition but its rules. */
export function readSettings({
  aliases,
  inherits,
  missingAttributes = 'throw',
}: Fields): Omit<Definition, 'rules'> {
  return {
    aliases: readLinks('aliases', aliases),
    inherits: readLinks('inherits', inherits),
    missingAttributes: readChoice(missingAttributes, 'missingAttributes', 'throw', 'null'),
  };
}

/** The later rules outrank the earlier. Aliases and inheritance are shared, so they must agree. */
export function mergeDefinitions(earlier: Definition, later: Definition): Definition {
  const merge = (kind: LinkKind): Links => {
    let links = earlier[kind];
    for (const [name, targets] of later[kind]) {
      if (String([...(links.get(name) ?? targets)].sort()) !== String([...targets].sort()))
        fail(`Cannot merge: "${name}" is defined differently.`);
      links = addLink(kind, links, name, targets);
    }
    return links;
  };
  return {
    rules: [...earlier.rules, ...later.rules],
    aliases: merge('aliases'),
    inherits: merge('inherits'),
    missingAttributes: earlier.missingAttributes === 'null' ? later.missingAttributes : 'throw',
  };
}
