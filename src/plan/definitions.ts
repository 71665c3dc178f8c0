import {
  isTypeDefinitionNode,
  isTypeExtensionNode,
  parse,
  type Source,
  type TypeDefinitionNode,
  type TypeExtensionNode,
} from 'graphql';
import type { Element } from './elements.js';

interface Definition {
  readonly coordinate: string;
  readonly astNode: NonNullable<Element['astNode']>;
}

/** The types, fields, arguments and enum values that a text defines, repeats included. */
export function definitionsIn(source: Source): Definition[] {
  return parse(source)
    .definitions.filter((node) => isTypeDefinitionNode(node) || isTypeExtensionNode(node))
    .flatMap((type) => [
      { coordinate: type.name.value, astNode: type },
      ...definitionsWithin(type),
    ]);
}

function definitionsWithin(type: TypeDefinitionNode | TypeExtensionNode): Definition[] {
  const members = 'values' in type ? type.values : 'fields' in type ? type.fields : undefined;
  return (members ?? []).flatMap((member) => {
    const coordinate = `${type.name.value}.${member.name.value}`;
    const args = ('arguments' in member ? member.arguments : undefined) ?? [];
    return [
      { coordinate, astNode: member },
      ...args.map((arg) => ({ coordinate: `${coordinate}(${arg.name.value}:)`, astNode: arg })),
    ];
  });
}
