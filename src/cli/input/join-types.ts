import {
  GraphQLError,
  isTypeDefinitionNode,
  Kind,
  print,
  visit,
  type ASTNode,
  type NameNode,
  type TypeDefinitionNode,
  type TypeExtensionNode,
} from 'graphql';
import { groupBy } from '../../support/collections.js';

export type TypeNode = TypeDefinitionNode | TypeExtensionNode;

type Member = ASTNode & { readonly name: NameNode };

const EXTENDED = {
  [Kind.SCALAR_TYPE_EXTENSION]: Kind.SCALAR_TYPE_DEFINITION,
  [Kind.OBJECT_TYPE_EXTENSION]: Kind.OBJECT_TYPE_DEFINITION,
  [Kind.INTERFACE_TYPE_EXTENSION]: Kind.INTERFACE_TYPE_DEFINITION,
  [Kind.UNION_TYPE_EXTENSION]: Kind.UNION_TYPE_DEFINITION,
  [Kind.ENUM_TYPE_EXTENSION]: Kind.ENUM_TYPE_DEFINITION,
  [Kind.INPUT_OBJECT_TYPE_EXTENSION]: Kind.INPUT_OBJECT_TYPE_DEFINITION,
} as const;

const MEMBER_LISTS = ['fields', 'values', 'types', 'interfaces'] as const;

type Parts = { readonly [List in (typeof MEMBER_LISTS)[number]]?: readonly Member[] };

/**
 * One definition for each type, however its parts are spread over `type` and `extend type`.
 * Left to itself, graphql would keep the last part and drop the others' directives.
 */
export function joinTypes(nodes: readonly TypeNode[]): TypeDefinitionNode[] {
  return [...groupBy(nodes, ({ name }) => name.value)].map(([name, parts]) => {
    const main = parts.find(isTypeDefinitionNode) ?? parts[0];
    const kind = definitionKind(main);
    const stranger = parts.find((part) => definitionKind(part) !== kind);
    if (stranger) throw conflict(`${name} is defined as two kinds of type`, stranger, main);

    const members = MEMBER_LISTS.map((list) => [
      list,
      withoutCopies(
        name,
        parts.flatMap((part: Parts & ASTNode) => part[list] ?? []),
      ),
    ]);
    const directives = parts.flatMap((part) => part.directives ?? []);
    return { ...main, ...Object.fromEntries(members), kind, directives } as TypeDefinitionNode;
  });
}

function definitionKind(node: TypeNode): TypeDefinitionNode['kind'] {
  return isTypeDefinitionNode(node) ? node.kind : EXTENDED[node.kind];
}

function withoutCopies(typeName: string, members: readonly Member[]): Member[] {
  return [...groupBy(members, ({ name }) => name.value)].map(([name, [first, ...copies]]) => {
    const different = copies.find((copy) => meaningOf(copy) !== meaningOf(first));
    if (different) throw conflict(`${typeName}.${name} is defined in two ways`, different, first);
    return first;
  });
}

function meaningOf(member: Member): string {
  return print(
    visit(member, { StringValue: (_, key) => (key === 'description' ? null : undefined) }),
  );
}

function conflict(what: string, here: Member, { name: { loc } }: Member): GraphQLError {
  const there = loc ? `, here and at ${loc.source.name}:${loc.startToken.line}` : '';
  return new GraphQLError(`${what}${there}. Keep one.`, { nodes: here.name });
}
