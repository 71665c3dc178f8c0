import { parse, type ScalarTypeDefinitionNode } from 'graphql';
import { directiveUses } from '../../plan/directive-uses.js';
import type { Element } from '../../plan/elements.js';
import { metadataOf, type Class } from './storage.js';

const MARKS = 'graphql-cancan:marks';

/** One directive, where a decorator put it: on a class, on its `member`, or on a parameter of that. */
export interface Mark {
  readonly owner: Class;
  readonly member: string | undefined;
  readonly index?: number | undefined;
  readonly args: unknown;
  /** Why it cannot be enforced as it is written. */
  readonly flaw?: string | undefined;
}

export function addMark(mark: Mark): void {
  // Decorators run from the bottom up.
  Reflect.defineMetadata(MARKS, [mark, ...decorated(mark.owner)], mark.owner);
  // Enters the class in Nest's storage, where a check that reached no schema can be found.
  metadataOf(mark.owner);
}

/** The marks that `@CanCan` itself has put on a class. */
export function decorated(owner: Class): readonly Mark[] {
  return (Reflect.getOwnMetadata(MARKS, owner) as readonly Mark[] | undefined) ?? [];
}

/** Nest loses some of what `@Extensions` and `@Directive` say, so those count as marks too. */
export function marksOf(owner: Class, directiveName: string): readonly Mark[] {
  const { classExtensions, fieldExtensions, classDirectives, fieldDirectives } = metadataOf(owner);
  const spellings = [directiveName.toLowerCase(), 'cancan'];
  const within = (element: Element, member: string | undefined): Mark[] =>
    directiveUses(element, (name) => spellings.includes(name.toLowerCase())).map(
      ({ name, args, flaw }) => ({
        owner,
        member,
        args,
        flaw: flaw ?? misnamed(name, directiveName),
      }),
    );
  return [
    ...decorated(owner),
    ...[...classExtensions.getAll(), ...fieldExtensions.getAll()].flatMap(({ value, fieldName }) =>
      within({ extensions: value }, fieldName),
    ),
    ...[...classDirectives.getAll(), ...fieldDirectives.getAll()].flatMap(({ sdl, fieldName }) =>
      within({ astNode: nodeWith(sdl) }, fieldName),
    ),
  ];
}

function misnamed(name: string, directiveName: string): string | undefined {
  return name === directiveName ? undefined : `@${name} would be ignored. Write @${directiveName}.`;
}

function nodeWith(directives: string): ScalarTypeDefinitionNode {
  return parse(`scalar Holder ${directives}`).definitions[0] as ScalarTypeDefinitionNode;
}

export function placeOf({ owner, member, index }: Mark): string {
  const name = member === undefined ? owner.name : `${owner.name}.${member}`;
  return index === undefined ? name : `${name}, parameter ${index + 1}`;
}
