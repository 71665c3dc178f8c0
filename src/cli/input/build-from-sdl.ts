import {
  buildASTSchema,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  Lexer,
  TokenKind,
  parse,
  type DefinitionNode,
  type GraphQLSchema,
  type Source,
} from 'graphql';
import { canCanTypeDefs } from '../../plan/type-defs.js';
import { joinTypes, type TypeNode } from './join-types.js';
import { unknownTypes } from './unknown-types.js';

/** One schema from several files, as a server would put them together. */
export function buildFromSdl(sources: readonly Source[]): GraphQLSchema {
  const written = sources.filter(hasContent).flatMap((source) => parse(source).definitions);
  const all = [...written, ...missingDirectives(written), ...entityEntrance(written)];
  const definitions = [
    ...joinTypes(all.filter(isTypeNode)),
    ...all.filter((node) => !isTypeNode(node)),
  ];
  const errors = unknownTypes(definitions);
  if (errors.length > 0) throw new AggregateError(errors);
  // The plan judges our directives, and those of other tools need not be defined.
  return buildASTSchema({ kind: Kind.DOCUMENT, definitions }, { assumeValidSDL: true });
}

/** graphql refuses a document that is empty, or all comments. */
function hasContent(source: Source): boolean {
  return new Lexer(source).lookahead().kind !== TokenKind.EOF;
}

function isTypeNode(node: DefinitionNode): node is TypeNode {
  return isTypeDefinitionNode(node) || isTypeExtensionNode(node);
}

function missingDirectives(written: readonly DefinitionNode[]): DefinitionNode[] {
  const nameOf = (node: DefinitionNode): string | undefined =>
    node.kind === Kind.DIRECTIVE_DEFINITION ? node.name.value : undefined;
  const defined = new Set(written.map(nameOf));
  return generated(canCanTypeDefs).filter((node) => !defined.has(nameOf(node)));
}

/** A subgraph serves each type with a `@key` through `_entities`, which its files do not show. */
function entityEntrance(written: readonly DefinitionNode[]): readonly DefinitionNode[] {
  const types = written.filter(isTypeNode);
  const entities = types
    .filter(
      ({ kind }) => kind === Kind.OBJECT_TYPE_DEFINITION || kind === Kind.OBJECT_TYPE_EXTENSION,
    )
    .filter(({ directives }) => directives?.some(({ name }) => name.value === 'key'))
    .map(({ name }) => name.value);
  if (entities.length === 0 || types.some(({ name }) => name.value === '_Entity')) return [];
  return generated(`
    scalar _Any
    union _Entity = ${[...new Set(entities)].join(' | ')}
    extend type Query { _entities(representations: [_Any!]!): [_Entity]! }`);
}

function generated(sdl: string): readonly DefinitionNode[] {
  return parse(sdl, { noLocation: true }).definitions;
}
