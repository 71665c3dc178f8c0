import {
  getNamedType,
  isEnumType,
  isInputObjectType,
  Kind,
  parse,
  valueFromASTUntyped,
} from 'graphql';

/**
 * What a request is seen to have got through, as `[type, member, argument]`: each field on the way
 * to a value, and what was sent to it. Null, an empty list and an input's default prove nothing.
 */
export function passedParts(schema, { source, variables }, { data }) {
  const [operation] = parse(source).definitions;
  const passed = [];

  const noteInput = (value, input) => {
    const type = getNamedType(input.type);
    for (const item of [value].flat().filter((each) => each !== null)) {
      if (isEnumType(type)) passed.push([type.name, item]);
      if (!isInputObjectType(type)) continue;
      for (const [name, each] of Object.entries(item))
        noteUse([type.name, name], each, type.getFields()[name]);
    }
  };
  const noteUse = (part, value, input) => {
    if (input.astNode.defaultValue || [value].flat().every(isHollow)) return;
    passed.push(part);
    noteInput(value, input);
  };

  const noteObject = (object, { selections }) =>
    selections
      .map((node) => {
        if (node.kind === Kind.INLINE_FRAGMENT)
          return (
            node.typeCondition.name.value === object.__typename &&
            noteObject(object, node.selectionSet)
          );
        if (!node.alias) return false;
        const values = [object[node.alias.value]].flat(2).filter((each) => each !== null);
        const proofs = node.selectionSet
          ? values.filter((each) => noteObject(each, node.selectionSet))
          : values;
        if (proofs.length === 0) return false;

        const field = schema.getType(object.__typename).getFields()[node.name.value];
        passed.push([object.__typename, field.name]);
        for (const { name, value } of node.arguments ?? []) {
          const argument = field.args.find((each) => each.name === name.value);
          noteUse(
            [object.__typename, field.name, name.value],
            valueFromASTUntyped(value, variables),
            argument,
          );
        }
        return true;
      })
      .includes(true);

  if (data) noteObject(data, operation.selectionSet);
  return passed;
}

const isHollow = (value) =>
  value === null || (typeof value === 'object' && Object.values(value).flat().every(isHollow));
