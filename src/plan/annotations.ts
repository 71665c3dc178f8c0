import type { GraphQLSchema } from 'graphql';
import {
  isGuarding,
  marksPublic,
  mistakesInGuard,
  mistakesInHint,
  type Annotation,
} from './annotation.js';
import { directiveUses } from './directive-uses.js';
import { forEachElement, type Element } from './elements.js';
import type { Report } from './problems.js';

const HINT = 'canCanHint';
const NONE: readonly Annotation[] = [];

/** The valid directives that are written on an element itself. */
export interface Annotations {
  guards(element: Element | undefined): readonly Annotation[];
  hints(element: Element | undefined): readonly Annotation[];
}

export function readAnnotations(
  schema: GraphQLSchema,
  directiveName: string,
  report: Report,
): Annotations {
  const guards = new Map<Element | undefined, Annotation[]>();
  const hints = new Map<Element | undefined, Annotation[]>();
  // Near misses are wanted too, to be refused: nothing would enforce them.
  const names = new Set([directiveName, 'canCan', HINT].map((name) => name.toLowerCase()));
  const isWanted = (name: string): boolean => names.has(name.toLowerCase());

  forEachElement(schema, (element, coordinate, place) => {
    for (const { name, args, flaw } of directiveUses(element, isWanted)) {
      const isHint = name === HINT;
      const misnamed =
        !isHint && name !== directiveName
          ? `@${name} would be ignored. Write @${directiveName}.`
          : undefined;
      const refusal = flaw ?? misnamed;
      const mistakes = refusal
        ? [refusal]
        : (isHint ? mistakesInHint : mistakesInGuard)(args, place);
      for (const mistake of mistakes) report(coordinate, mistake);
      const found = isHint ? hints : guards;
      if (mistakes.length === 0)
        found.set(element, [...(found.get(element) ?? []), args as Annotation]);
    }
    const own = guards.get(element);
    if (
      own &&
      marksPublic(own) &&
      own.some(
        (each) => isGuarding(each) || (place === 'a field' && typeof each.attribute === 'string'),
      )
    ) {
      report(coordinate, 'It is both public (action: null) and guarded. Remove one of the two.');
    }
  });

  return {
    guards: (element) => guards.get(element) ?? NONE,
    hints: (element) => hints.get(element) ?? NONE,
  };
}
