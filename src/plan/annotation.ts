import { didYouMean } from '../support/did-you-mean.js';
import { isPlainObject, type Fields } from '../support/values.js';
import type { Place } from './elements.js';

/** The arguments of one `@canCan` or `@canCanHint`. */
export interface Annotation {
  readonly action?: string | null;
  readonly attribute?: string | null;
  readonly subject?: string;
  readonly scope?: boolean;
  readonly loads?: string;
  readonly builds?: string;
  readonly orCreate?: boolean;
  readonly by?: string;
  readonly as?: string;
  readonly manual?: boolean;
}

export type Guarding = Annotation & { readonly action: string };

type Name = keyof Annotation;

const BASIC: readonly Name[] = ['action', 'attribute', 'subject'];
const ON_INPUT: readonly Name[] = [...BASIC, 'manual', 'loads', 'builds', 'orCreate', 'by', 'as'];
const ALL: readonly Name[] = [...ON_INPUT, 'scope'];
const FLAGS: readonly string[] = ['scope', 'manual', 'orCreate'];

const MEANINGFUL: Partial<Record<Place, readonly Name[]>> = {
  'an object type': BASIC,
  'an interface': BASIC,
  'a union': BASIC,
  'a root type': [...BASIC, 'manual'],
  'a field': [...BASIC, 'manual', 'scope', 'loads', 'builds', 'orCreate', 'as'],
  'an argument': ON_INPUT,
  'an input field': ON_INPUT,
  'an input type': [...BASIC, 'manual'],
  'an enum value': [...BASIC, 'manual'],
};

export function isGuarding(annotation: Annotation): annotation is Guarding {
  return typeof annotation.action === 'string';
}

export function namesRecord({ loads, builds }: Annotation): boolean {
  return loads !== undefined || builds !== undefined;
}

/** A directive with nothing but `attribute`. */
export function onlyNames({ action, attribute, loads }: Annotation): boolean {
  return action === undefined && attribute !== undefined && !loads;
}

export function marksPublic(annotations: readonly Annotation[]): boolean {
  return annotations.some(({ action }) => action === null);
}

/** An element's own annotations and, unless it is public, those that it inherits. */
export function withInherited(
  own: readonly Annotation[],
  inherited: readonly Annotation[],
): readonly Annotation[] {
  if (inherited.length === 0 || marksPublic(own)) return own;
  return [...own, ...inherited.filter(({ action }) => action !== null)];
}

/** What is wrong with one `@canCan` in its place, whatever the rest of the schema says. */
export function mistakesInGuard(args: unknown, place: Place): string[] {
  const meaningful = MEANINGFUL[place];
  if (!meaningful)
    return [
      `The directive guards nothing on ${place}. Move it to a type, field, argument or enum value.`,
    ];
  const mistakes = mistakesInArguments(args, meaningful, place);
  return mistakes.length > 0 ? mistakes : mistakesInCombination(args as Annotation, place);
}

export function mistakesInHint(args: unknown, place: Place): string[] {
  if (place !== 'a field') return [`A hint means nothing on ${place}. Move it to a Boolean field.`];
  const mistakes = mistakesInArguments(args, BASIC, 'a hint');
  return mistakes.length > 0 || isGuarding(args as Annotation)
    ? mistakes
    : ['Give the hint an action.'];
}

function mistakesInArguments(
  args: unknown,
  meaningful: readonly string[],
  place: string,
): string[] {
  if (!isPlainObject(args)) return ['Give the arguments as an object, such as { action: "read" }.'];
  return Object.keys(args).flatMap((name) => {
    if (!ALL.some((known) => known === name))
      return [`There is no argument "${name}".${didYouMean(name, ALL)}`];
    if (args[name] === undefined) return [];
    if (!meaningful.includes(name)) {
      const fix = name === 'loads' || name === 'builds' ? 'Move it to an argument' : 'Remove it';
      return [`"${name}" means nothing on ${place}, which takes ${meaningful.join(', ')}. ${fix}.`];
    }
    return mistakesInValue(args, name);
  });
}

function mistakesInValue(args: Fields, name: string): string[] {
  const value = args[name];
  if (FLAGS.includes(name)) {
    return typeof value === 'boolean' ? [] : [`"${name}" must be true or false.`];
  }
  if (value === null && (name === 'action' || name === 'attribute')) return [];
  return isName(value) ? [] : [`"${name}" must be a non-empty string, with no space around it.`];
}

/** A stray space would make a name that no `cannot` matches. */
export function isName(value: unknown): boolean {
  return typeof value === 'string' && value !== '' && value === value.trim();
}

function mistakesInCombination(annotation: Annotation, place: Place): string[] {
  const { action, attribute, subject, scope, loads, builds, orCreate, by, as, manual } = annotation;
  const record = loads ?? builds;
  const isInput = place === 'an argument' || place === 'an input field';
  const renames = onlyNames(annotation) && (isInput || (place === 'a field' && attribute !== null));
  const needsAction = !!subject || !!builds || !!manual || (attribute !== undefined && !renames);
  const rules: [isBroken: boolean, message: string][] = [
    [
      action === undefined && (needsAction || (scope === undefined && !loads && !renames)),
      'Add an action, or action: null to make it public.',
    ],
    [
      action === null && needsAction,
      'action: null checks nothing, so attribute, subject, builds and manual mean nothing beside it. Remove them, or name an action.',
    ],
    [
      !!loads && !!builds,
      isInput
        ? 'Put loads on the key and builds on the input: one argument cannot do both.'
        : 'Give loads and builds a directive each.',
    ],
    [
      orCreate === true && (!builds || action === 'create'),
      '"orCreate" is for builds with an action that changes a record. Add those, or remove it.',
    ],
    [!!by && !loads, '"by" says what loads matches keys on. Add loads, or remove it.'],
    [!!as && !record, '"as" names a loaded or built record. Add loads or builds, or remove it.'],
    [
      !!record && !!subject && subject !== record,
      `The subject here is "${record ?? ''}". Remove "subject".`,
    ],
    [
      manual === true && (!subject || !!record),
      '"manual" is for a check with a subject and no record. Add a subject, or remove it.',
    ],
  ];
  return rules.filter(([isBroken]) => isBroken).map(([, message]) => message);
}
