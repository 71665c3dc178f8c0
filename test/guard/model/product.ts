// Turns a model into the real thing: a guarded schema and an ability.
import { createMongoAbility } from '@casl/ability';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { responsePathAsArray } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility } from 'graphql-cancan';
import { OBJECTS } from './generate-schema.js';
import { NODE_TYPES, printSchema } from './print-schema.js';

/** Settles after a number of turns, so that promises finish out of order. */
async function later(value, turns) {
  for (let turn = 0; turn < turns; turn++) await undefined;
  return value;
}

function contain(value, container) {
  if (!Array.isArray(value) || container === 'array') return value;
  const items = value.map((item) => contain(item, container));
  return container === 'iterator'
    ? items.values()
    : items.map((item, i) => later(item, (7 - i) % 3));
}

const loadedBy = ({ loaded, ref, more }) => [
  ...[loaded ?? []].flat(),
  ...[ref ?? more ?? []].flat().flatMap(loadedBy),
];

function resolversOf({ name, fields }) {
  const resolver = (field) => (parent, args, context, info) => {
    const path = responsePathAsArray(info.path).join('.');
    context.calls.push({ path, loaded: loadedBy(args), builtTier: args.built?.tier });
    const value = contain(parent[field.name], field.container);
    return field.resolver === 'async' ? later(value, path.length % 3) : value;
  };
  return Object.fromEntries(
    fields
      .filter((field) => field.resolver !== 'default' || name === 'Mutation')
      .map((field) => [field.name, resolver(field)]),
  );
}

export function guardedSchema(model, options = {}) {
  const node = {
    default: {},
    sync: { node: (edge) => edge.node ?? edge.target },
    async: { node: (edge) => later(edge.node ?? edge.target, 2) },
  }[model.nodeResolver];
  const types = [...Object.values(model.objects), ...Object.values(model.roots)];
  const resolvers = Object.fromEntries([
    ...types.map((type) => [type.name, resolversOf(type)]),
    ...NODE_TYPES.map((type) => [`${type}Link`, node]),
  ]);
  const loader = (type) => (keys, context) =>
    context.records[type].filter(({ id }) => keys.includes(id)).reverse();

  const typeDefs = [canCanTypeDefs, printSchema(model)];
  return applyCanCan(makeExecutableSchema({ typeDefs, resolvers }), {
    loaders: Object.fromEntries(OBJECTS.map((type) => [model.subjects[type], loader(type)])),
    ...(model.defaultAction && { defaultAction: model.defaultAction }),
    ...options,
  });
}

export const FORMS = {
  own: ['conditions', 'predicate', 'async predicate'],
  casl: ['CASL conditions'],
};

export const ABILITIES = {
  own: (rules) =>
    defineAbility(({ can, cannot }) => {
      for (const { allows, actions, subjects, attributes, tiers, form } of rules) {
        const test =
          tiers &&
          {
            conditions: { tier: tiers },
            predicate: (record) => tiers.includes(record.tier),
            'async predicate': (record) => later(tiers.includes(record.tier), 3 - record.tier),
          }[form];
        (allows ? can : cannot)(actions, subjects, ...[attributes, test].filter(Boolean));
      }
    }),
  casl: (rules) =>
    createMongoAbility(
      rules.map(({ allows, actions, subjects, attributes, tiers }) => ({
        inverted: !allows,
        action: actions,
        subject: subjects,
        fields: attributes,
        conditions: tiers && { tier: { $in: tiers } },
      })),
    ),
};
