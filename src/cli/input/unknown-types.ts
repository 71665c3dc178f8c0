import {
  GraphQLError,
  introspectionTypes,
  isTypeDefinitionNode,
  Kind,
  specifiedScalarTypes,
  visit,
  type DefinitionNode,
} from 'graphql';
import { didYouMean } from '../../support/did-you-mean.js';

/** The first use of each type that no file defines. graphql would name one, and not say where. */
export function unknownTypes(definitions: readonly DefinitionNode[]): GraphQLError[] {
  const known = new Set([
    ...[...specifiedScalarTypes, ...introspectionTypes].map(({ name }) => name),
    ...definitions.filter(isTypeDefinitionNode).map(({ name }) => name.value),
  ]);
  const errors = new Map<string, GraphQLError>();
  visit(
    { kind: Kind.DOCUMENT, definitions },
    {
      OperationDefinition: () => false,
      FragmentDefinition: () => false,
      NamedType(node) {
        const name = node.name.value;
        if (known.has(name) || errors.has(name)) return;
        const advice = didYouMean(name, known) || ' Add the file that defines it.';
        errors.set(name, new GraphQLError(`There is no type "${name}".${advice}`, { nodes: node }));
      },
    },
  );
  return [...errors.values()];
}
