// Requests that are valid in a given schema, and schemas of awkward shapes to hide things in.
import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isRequiredArgument,
  isUnionType,
} from 'graphql';

const SCALARS = {
  ID: ['0', '1', '2', 'missing'],
  Int: [0, 1, 2],
  Boolean: [true, false],
  String: ['usual', 'other'],
};
const isReal = ({ name }) => name !== '_empty';

/** `whole` says which inputs are non-null, since a view may have had to loosen one. */
export function generateRequest({ chance, pick, some, times }, view, whole) {
  const variables = {};
  const declarations = [];
  let aliases = 0;

  const pairs = (inputs, originals, depth) =>
    inputs
      .filter(isReal)
      .map((input) => [input, originals.find(({ name }) => name === input.name)])
      .filter((versions) => versions.some(isRequiredArgument) || chance(0.5 - depth * 0.15))
      .map(([, original]) => original)
      .map(({ name, type }) => [name, type, valueOf(type, depth + 1)]);
  const valueOf = (original, depth) => {
    if (!isNonNullType(original) && chance(0.1)) return null;
    const nullable = getNullableType(original);
    if (isListType(nullable)) return times(0, 2, () => valueOf(nullable.ofType, depth));
    const type = view.getType(nullable.name);
    if (isEnumType(type)) return pick(type.getValues()).name;
    if (!isInputObjectType(type)) return pick(SCALARS[type.name]);
    const fields = pairs(
      Object.values(type.getFields()),
      Object.values(nullable.getFields()),
      depth,
    );
    return Object.fromEntries(fields.map(([name, , value]) => [name, value]));
  };
  const literal = (value, type) => {
    if (chance(0.2)) {
      const name = `v${declarations.length}`;
      declarations.push(`$${name}: ${type}`);
      variables[name] = value;
      return `$${name}`;
    }
    const nullable = getNullableType(type);
    if (value === null || isEnumType(nullable)) return String(value);
    if (isListType(nullable)) return `[${value.map((item) => literal(item, nullable.ofType))}]`;
    if (!isInputObjectType(nullable)) return JSON.stringify(value);
    const fields = nullable.getFields();
    return `{${Object.entries(value).map(([name, each]) => `${name}: ${literal(each, fields[name].type)}`)}}`;
  };

  const selectField = (parent, { name, args, type }, depth) => {
    const originals = whole.getType(parent.name).getFields()[name].args;
    const sent = pairs(args, originals, 0).map(
      ([key, type, value]) => `${key}: ${literal(value, type)}`,
    );
    const named = getNamedType(type);
    const selection = isLeafType(named) ? '' : selectFrom(named, depth + 1);
    return `a${aliases++}: ${name}${sent.length > 0 ? `(${sent})` : ''} ${selection}`;
  };
  const selectFrom = (type, depth) => {
    const fields = (isUnionType(type) ? [] : Object.values(type.getFields()))
      .filter(isReal)
      .filter((field) => depth < 4 || isLeafType(getNamedType(field.type)));
    const own =
      fields.length > 0 ? some(fields, 0.45).map((field) => selectField(type, field, depth)) : [];
    const members = isAbstractType(type) ? view.getPossibleTypes(type) : [];
    const fragments = members.map(
      (member) => `... on ${member.name} ${selectFrom(member, depth + 1)}`,
    );
    return `{ __typename ${[...own, ...fragments].join(' ')} }`;
  };

  const isMutation = view.getMutationType() && chance(0.4);
  const selection = selectFrom(isMutation ? view.getMutationType() : view.getQueryType(), 0);
  const header = declarations.length > 0 ? `(${declarations})` : '';
  return { source: `${isMutation ? 'mutation' : 'query'} ${header} ${selection}`, variables };
}

export const LOCKS = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];

/** Any element may need one of the actions in `LOCKS`. */
export function generateAwkwardSdl({ chance, pick, some }) {
  const lock = (probability = 0.3) =>
    chance(probability) ? `@canCan(action: "${pick(LOCKS)}", subject: "Lock")` : '';
  const typeLock = () => (chance(0.5) ? `@canCan(action: "${pick(LOCKS)}")` : '');
  const hue = () => pick(['RED', 'GREEN', 'BLUE']);
  const maybe = (text) => (chance(0.5) ? text : '');
  const [hueType, queryType] = [pick(['Hue', 'Hue!']), pick(['Search', 'Search!'])];
  const search = () =>
    pick(['{ size: 1 }', `{ size: 1, hues: [${hue()}] }`, '{ size: 2, deep: true }']);
  const echo = (extra = '') =>
    `echo(hue: ${hueType} ${maybe(`= ${hue()}`)} ${lock(0.2)}, search: ${queryType} ${maybe(`= ${search()}`)} ${lock(0.2)} ${extra}): String`;
  const objects = ['Cat', 'Dog', 'Fox'];
  const narrow = () => pick(['Pet', 'Pet', 'Cat', 'Dog']);
  const any = () => pick([...objects, 'Animal', 'Pet', 'Found']);
  const object = (name, isPet) =>
    `
    type ${name} implements Animal ${isPet ? '& Pet' : ''} ${typeLock()} {
      ${echo(maybe(`, loud: Boolean = true ${lock()}`))} ${lock()}
      friend: ${isPet ? narrow() : any()} ${lock()}
      prey: ${pick(['Found', 'Fox'])} ${lock()}
      own${name}: ${pick(['String', 'Hue', any()])} ${lock()}
    }`.replace(/friend: Found/, 'friend: Animal');

  return `
    enum Hue { RED ${lock()} GREEN ${lock()} BLUE ${lock()} }
    input Search {
      size: ${pick(['Int', 'Int!', 'Int! = 1'])} ${lock()}
      deep: Boolean ${maybe('= false')} ${lock()}
      hues: ${pick(['[Hue]', `[Hue!]! = [${hue()}]`, `[Hue] = [${hue()}]`])} ${lock()}
      or: [Search!] ${lock()}
    }
    interface Animal { ${echo()} friend: Animal prey: Found }
    interface Pet implements Animal { ${echo()} friend: Pet prey: Found }
    union Found ${typeLock()} = ${['Fox', ...some(['Cat', 'Dog'])].join(' | ')}
    ${object('Cat', true)} ${object('Dog', true)} ${object('Fox', false)}
    type Query { ${echo()} ${lock()} one: ${any()}${maybe('!')} ${lock()} many: [${any()}!] ${lock()} }
    type Mutation { adopt: ${any()} ${lock()} }`;
}
