import {
  getNamedType,
  isEnumType,
  isUnionType,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
} from 'graphql';

/** The row that speaks for an input, or a member of a union, that has no checks of its own. */
export function enclosingOf(name: string): string | undefined {
  const shorter = [
    name.replace(/: \w+\)$/, ':)'),
    name.replace(/\.\w+:\)$/, ':)'),
    name.replace(/\(\w+:\)$| as \w+$/, ''),
  ];
  return shorter.find((each) => each !== name);
}

/** Whether the schema has what a coordinate, or the name of a row, stands for. */
export function hasElement(schema: GraphQLSchema, name: string): boolean {
  const [typeName = '', ...path] = name.match(/\w+/g) ?? [];
  let type: GraphQLNamedType | null | undefined = schema.getType(typeName);
  if (name.startsWith(`${typeName} as `)) {
    const union = schema.getType(path[1] ?? '');
    return isUnionType(union) && union.getTypes().some((member) => member === type);
  }
  let args: readonly Member[] | undefined;
  for (const step of path) {
    const member: Member | undefined = (args ?? membersOf(type)).find((each) => each.name === step);
    if (!member) return false;
    args = member.args;
    type = member.type && getNamedType(member.type);
  }
  return path.length > 0 || !!type;
}

interface Member {
  readonly name: string;
  readonly type?: GraphQLType;
  readonly args?: readonly Member[];
}

function membersOf(type: GraphQLNamedType | null | undefined): readonly Member[] {
  if (isEnumType(type)) return type.getValues();
  return type && 'getFields' in type ? Object.values<Member>(type.getFields()) : [];
}
