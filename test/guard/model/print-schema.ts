import { OBJECTS } from './generate-schema.js';

const directives = (marks) =>
  marks
    .map((mark) => Object.entries(mark).map(([key, value]) => `${key}: ${JSON.stringify(value)}`))
    .map((pairs) => ` @canCan(${pairs.join(', ')})`)
    .join('');

const inputValue = ({ name, type, fallback, marks }) =>
  `${name}: ${type}${fallback === undefined ? '' : ` = "${fallback}"`}${directives(marks)}`;

function resultType({ shape, type, required, requiredItems }) {
  const item = requiredItems ? `${type}!` : type;
  const shapes = {
    list: `[${item}]`,
    nested: `[[${item}]]`,
    connection: `${type}Page`,
    paged: `${type}Page`,
  };
  return `${shapes[shape] ?? type}${required ? '!' : ''}`;
}

function field(definition) {
  const args = definition.args.length > 0 ? `(${definition.args.map(inputValue).join(', ')})` : '';
  return `  ${definition.name}${args}: ${resultType(definition)}${directives(definition.marks)}`;
}

function object({ name, marks, fields, extended }, implemented = '') {
  const body = `{\n${fields.map(field).join('\n')}\n}`;
  return extended && marks.length > 0
    ? `type ${name}${implemented} ${body}\nextend type ${name}${directives(marks)}`
    : `type ${name}${implemented}${directives(marks)} ${body}`;
}

export const NODE_TYPES = [...OBJECTS, 'Named', 'Found'];

export function printSchema(model) {
  const { named, found, members } = model;
  return [
    `interface Named${directives(named.marks)} { name: String${directives(named.fieldMarks)} }`,
    `union Found${directives(found.marks)} = ${members.Found.join(' | ')}`,
    ...Object.values(model.objects).map((type) =>
      object(type, members.Named.includes(type.name) ? ' implements Named' : ''),
    ),
    ...Object.values(model.roots).map((type) => object(type)),
    ...NODE_TYPES.flatMap((type) => [
      `type ${type}Page { edges: [${type}Link] nodes: [${type}] totalCount: Int }`,
      `type ${type}Link { cursor: String node: ${type} }`,
    ]),
    `enum Level { ${model.levels.map(({ name, marks }) => name + directives(marks)).join(' ')} }`,
    ...Object.entries(model.inputs).map(
      ([name, { marks, fields }]) =>
        `input ${name}${directives(marks)} { ${fields.map(inputValue).join(', ')} }`,
    ),
  ].join('\n');
}
