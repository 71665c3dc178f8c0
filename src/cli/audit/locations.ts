import { Source, TokenKind, type Token } from 'graphql';
import { forEachElement } from '../../plan/elements.js';
import type { SchemaInput } from '../input/read-schema.js';
import type { Location } from '../report.js';

const UNNAMED = new Source('').name;
const PREAMBLE: readonly TokenKind[] = [
  TokenKind.STRING,
  TokenKind.BLOCK_STRING,
  TokenKind.COMMENT,
];

/** Where each element of the schema is defined, by coordinate. */
export function locationsIn({ schema, module }: SchemaInput): Map<string | undefined, Location> {
  const locations = new Map<string | undefined, Location>();
  forEachElement(schema, ({ astNode, extensionASTNodes }, coordinate) => {
    const loc = (astNode ?? extensionASTNodes?.[0])?.loc;
    // The lines of a string in a module are not the lines of the file.
    if (loc && loc.source.name !== UNNAMED)
      locations.set(coordinate, { file: loc.source.name, line: lineOf(loc.startToken) });
    else if (module !== undefined) locations.set(coordinate, { file: module });
  });
  return locations;
}

/** The line of the definition itself, below its description. */
function lineOf(start: Token): number {
  let token = start;
  while (token.next && PREAMBLE.includes(token.kind)) token = token.next;
  return token.line;
}
