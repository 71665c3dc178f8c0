import type { GraphQLSchema } from 'graphql';
import { directiveUses } from '../../plan/directive-uses.js';
import { forEachElement, type Element } from '../../plan/elements.js';
import type { Problem } from '../../plan/problems.js';
import { sameValue } from '../../support/same-value.js';
import { isList, isObject } from '../../support/values.js';

/** The arguments of each use of the directive, by coordinate. */
export type Uses = readonly (readonly [coordinate: string, uses: readonly unknown[]])[];

export function usesOn(element: Element, directiveName: string): unknown[] {
  return directiveUses(element, (name) => name === directiveName).map(({ args }) => args);
}

export function usesIn(schema: GraphQLSchema, directiveName: string): Uses {
  const uses: [string, unknown[]][] = [];
  forEachElement(schema, (element, at) => uses.push([at, usesOn(element, directiveName)]));
  return uses;
}

/** Writes those that the element does not have yet, beside its other directives. */
export function addUses(element: Element, name: string, uses: readonly unknown[]): void {
  if (uses.length === 0) return;
  const present = usesOn(element, name);
  const added: unknown[] = [];
  for (const use of uses) if (!includes([...present, ...added], use)) added.push(use);
  const others = element.extensions?.directives;
  const byName = isObject(others) ? others : {};
  const directives = isList(others)
    ? [...others, ...added.map((args) => ({ name, args }))]
    : { ...byName, [name]: [byName[name] ?? [], added].flat() };
  Object.assign(element, { extensions: { ...element.extensions, directives } });
}

/** An element may be removed with its checks, or renamed with them. It may not stay without them. */
export function lostUses(before: Uses, after: Uses, message: string): Problem[] {
  const [known, now] = [new Map(before), new Map(after)];
  const added = after.filter(([coordinate]) => !known.has(coordinate));
  return before.flatMap(([coordinate, uses]) => {
    if (uses.length === 0) return [];
    const hasAll = (others: readonly unknown[]): boolean =>
      uses.every((use) => includes(others, use));
    const same = now.get(coordinate);
    const isKept = same ? hasAll(same) : added.length === 0 || added.some(([, its]) => hasAll(its));
    return isKept ? [] : [{ coordinate, message }];
  });
}

function includes(uses: readonly unknown[], use: unknown): boolean {
  return uses.some((each) => sameValue(each, use));
}
