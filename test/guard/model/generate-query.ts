import { TIERS } from './generate-data.js';
import { namedType, possibleTypes } from './generate-schema.js';

/** An operation as text, and as the tree of `{ key, name, on, args, selections }` that it spells. */
export function generateQuery(random, model) {
  const { chance, pick, some, times } = random;
  const fragments = [];
  const declarations = [];
  const variables = {};
  let aliases = 0;

  const inputObject = (definitions, depth) =>
    Object.fromEntries(
      definitions
        .filter(({ type }) => type.endsWith('!') || chance(depth < 3 ? 0.55 - depth * 0.1 : 0))
        .map(({ name, type }) => [name, inputValue(name, type, depth + 1)]),
    );
  const inputValue = (name, type, depth) => {
    if (!type.endsWith('!') && chance(0.1)) return null;
    if (type.startsWith('[')) return times(0, 2, () => inputValue(name, type.slice(1, -1), depth));
    const named = namedType(type);
    if (named in model.inputs) return inputObject(model.inputs[named].fields, depth);
    return pick(
      {
        ID: ['0', '1', '2', '0', '1', '2', 'missing'],
        Int: TIERS,
        Boolean: [true, false],
        String: ['usual', 'other'],
        Level: model.levels.map((level) => level.name),
      }[named],
    );
  };

  const printValue = (value, type) => {
    if (chance(0.2)) {
      const name = `v${declarations.length}`;
      declarations.push(`$${name}: ${type}`);
      variables[name] = value;
      return `$${name}`;
    }
    if (value === null) return 'null';
    if (Array.isArray(value))
      return `[${value.map((item) => printValue(item, type.slice(1, -1)))}]`;
    const input = model.inputs[namedType(type)];
    if (input) return `{${printPairs(value, input.fields)}}`;
    return type === 'Level' ? value : JSON.stringify(value);
  };
  const printPairs = (values, definitions) =>
    definitions
      .filter(({ name }) => name in values)
      .map(({ name, type }) => `${name}: ${printValue(values[name], type)}`)
      .join(', ');

  const select = (name, taken, { selections, args = {}, definitions = [], on } = {}) => {
    const key = taken.has(name) || chance(0.25) ? `a${aliases++}` : name;
    taken.add(key);
    const pairs = printPairs(args, definitions);
    let text = key === name ? name : `${key}: ${name}`;
    if (pairs) text += `(${pairs})`;
    if (selections) text += ` ${printSelections(selections)}`;
    if (on && chance(0.2)) {
      text = `...F${fragments.push(`fragment F${fragments.length} on ${on} { ${text} }`) - 1}`;
    } else if (on) text = `... on ${on} { ${text} }`;
    return { key, name, on, args, selections, text };
  };
  const printSelections = (selections) => `{ ${selections.map(({ text }) => text).join(' ')} }`;

  const selectField = (field, taken, depth, on) =>
    select(field.name, taken, {
      on,
      definitions: field.args,
      args: inputObject(field.args, 0),
      selections: selectResult(field, depth + 1),
    });

  const selectObject = (type, depth) => {
    const taken = new Set();
    if (chance(0.1)) return [select('__typename', taken)];
    const possible = possibleTypes(model, type);
    const selections = possible.flatMap((member) =>
      some(
        model.objects[member].fields.filter(({ shape }) => shape === 'leaf' || depth < 3),
        0.4,
      ).map((field) =>
        selectField(field, taken, depth, member !== type || chance(0.2) ? member : undefined),
      ),
    );
    if (possible.some((member) => model.members.Named.includes(member)) && chance(0.3)) {
      selections.push(select('name', taken, { on: type === 'Named' ? undefined : 'Named' }));
    }
    return selections;
  };

  const selectResult = ({ shape, type }, depth) => {
    if (shape === 'leaf') return undefined;
    if (shape !== 'connection' && shape !== 'paged') return selectObject(type, depth);
    // A paged array's cursors are the guard's own, and opaque.
    const edgeParts = shape === 'paged' ? ['node'] : ['cursor', 'node'];
    const parts = (names) => {
      const taken = new Set();
      return [...some(names, 0.6), ...times(0, 1, () => pick(names))].map((name) =>
        select(name, taken, { selections: inside[name]?.() }),
      );
    };
    const node = () => selectObject(type, depth + 1);
    const inside = { edges: () => parts(edgeParts), node, nodes: node };
    return parts(['edges', 'nodes', 'totalCount']);
  };

  const root = model.roots[chance(0.4) ? 'Mutation' : 'Query'];
  const taken = new Set();
  const selections = times(2, 4, () =>
    selectField(pick(root.fields), taken, 0, chance(0.2) ? root.name : undefined),
  );
  const header = root.name.toLowerCase() + (declarations.length > 0 ? ` (${declarations})` : '');
  const source = [`${header} ${printSelections(selections)}`, ...fragments].join('\n');
  return { root: root.name, selections, source, variables };
}
