import type { GraphQLSchema, Source } from 'graphql';
import { sameValue } from '../support/same-value.js';
import { isObject } from '../support/values.js';
import { definitionsIn } from './definitions.js';
import { directiveUses, type DirectiveUse } from './directive-uses.js';
import { elementsOf, nodesOf, type Element } from './elements.js';

/** A directive as it once stood at a coordinate. */
export interface WrittenUse extends DirectiveUse {
  readonly coordinate: string;
}

export function usesIn(schema: GraphQLSchema, name: string): WrittenUse[] {
  return [...elementsOf(schema)].flatMap(([coordinate, element]) =>
    usesOn(element, name).map((use) => ({ ...use, coordinate })),
  );
}

/**
 * The uses on definitions that a merge has replaced with others, as `mergeTypeDefs` does to an
 * argument. They are read from the texts that the schema's remaining nodes point to.
 */
export function replacedUses(schema: GraphQLSchema, name: string): WrittenUse[] {
  const elements = elementsOf(schema);
  const kept = new Map<Source, Set<number>>();
  for (const { loc } of [...elements.values()].flatMap(nodesOf)) {
    if (loc) kept.set(loc.source, (kept.get(loc.source) ?? new Set<number>()).add(loc.start));
  }
  return [...kept]
    .filter(([{ body }]) => body.includes(name))
    .flatMap(([source, starts]) =>
      definitionsIn(source).filter(({ astNode }) => !starts.has(astNode.loc?.start ?? -1)),
    )
    .filter(({ coordinate }) => elements.get(coordinate)?.astNode)
    .flatMap((each) => usesOn(each, name).map((use) => ({ ...use, coordinate: each.coordinate })));
}

/** Those of the uses whose element is in the schema without them. */
export function missingFrom(schema: GraphQLSchema, uses: readonly WrittenUse[]): WrittenUse[] {
  if (uses.length === 0) return [];
  const elements = elementsOf(schema);
  return uses.filter((use) => {
    const element = elements.get(use.coordinate);
    // A flawed use is reported in its own right.
    return element && !usesOn(element, use.name).some((each) => !!each.flaw || sameUse(each, use));
  });
}

export function sameUse(left: DirectiveUse, right: DirectiveUse): boolean {
  const given = ({ args }: DirectiveUse): unknown =>
    isObject(args)
      ? Object.fromEntries(Object.entries(args).filter(([, value]) => value !== undefined))
      : args;
  return sameValue(given(left), given(right));
}

function usesOn(element: Element, name: string): DirectiveUse[] {
  return directiveUses(element, (each) => each === name);
}
