import { valueFromASTUntyped, type ConstDirectiveNode } from 'graphql';
import { isList, isObject } from '../support/values.js';
import { nodesOf, type Element } from './elements.js';

export interface DirectiveUse {
  readonly name: string;
  readonly args: unknown;
  /** Says why the use cannot be trusted. */
  readonly flaw?: string | undefined;
}

/**
 * The directives on an element, from SDL, `extend …` and `extensions.directives`. They are read raw:
 * coercing them by their definition would drop a misspelt argument in silence.
 */
export function directiveUses(
  element: Element,
  isWanted: (name: string) => boolean,
): DirectiveUse[] {
  const uses: DirectiveUse[] = [];
  for (const node of nodesOf(element)) {
    for (const directive of node.directives ?? []) {
      if (isWanted(directive.name.value)) uses.push(fromSDL(directive));
    }
  }
  for (const name in element.extensions) {
    if (name === 'directives') {
      uses.push(...fromExtensions(element.extensions[name]).filter((use) => isWanted(use.name)));
    } else if (isWanted(name)) {
      uses.push({
        name,
        args: {},
        flaw: `Move extensions.${name} to extensions.directives.${name}.`,
      });
    }
  }
  return uses;
}

function fromSDL({ name, arguments: args = [], loc }: ConstDirectiveNode): DirectiveUse {
  // mergeTypeDefs folds two uses into one, losing a check, unless it is told that they may repeat.
  const wasFolded = args.some(
    ({ value }) =>
      loc &&
      value.loc &&
      (value.loc.source !== loc.source || value.loc.start < loc.start || value.loc.end > loc.end),
  );
  return {
    name: name.value,
    args: Object.fromEntries(args.map((arg) => [arg.name.value, valueFromASTUntyped(arg.value)])),
    flaw: wasFolded
      ? `Two uses of @${name.value} were merged into one. Include canCanTypeDefs in that merge, or write both in one place.`
      : undefined,
  };
}

function fromExtensions(directives: unknown): DirectiveUse[] {
  if (isList(directives)) {
    return directives
      .filter(isObject)
      .flatMap((use) =>
        typeof use.name === 'string'
          ? [{ name: use.name, args: use.args ?? {} }]
          : fromExtensions(use),
      );
  }
  if (!isObject(directives)) return [];
  return Object.entries(directives).flatMap(([name, args]) =>
    (isList(args) ? args : [args]).map((each) => ({ name, args: each })),
  );
}
