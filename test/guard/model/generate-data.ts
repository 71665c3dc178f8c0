import { OBJECTS, possibleTypes } from './generate-schema.js';

export const TIERS = [0, 1, 2];

/** Every marker in a response, its errors included. */
export const markersIn = (value) => [...new Set(JSON.stringify(value).match(/«[^»]*»/g))].sort();

/** Frozen records that link to each other. Each string in them is a marker found nowhere else. */
export function generateData(random, model) {
  const { chance, pick, times } = random;
  const records = Object.fromEntries(
    OBJECTS.map((type) => [
      type,
      times(3, 4, (i) => ({ __typename: type, id: String(i), tier: pick(TIERS) })),
    ]),
  );

  const valueOf = (field, place) => {
    const record = () => pick(records[pick(possibleTypes(model, field.type))]);
    const item = () => (!field.requiredItems && chance(0.1) ? null : record());
    const list = (make) => Object.freeze(times(0, 4, make));
    switch (field.shape) {
      case 'leaf':
        return `«${place}»`;
      case 'one':
        return !field.required && chance(0.1) ? null : record();
      case 'list':
        return list(item);
      case 'nested':
        return list(() => (chance(0.1) ? null : list(item)));
      case 'paged':
        return list(record);
      case 'connection': {
        const key = model.nodeResolver === 'default' ? 'node' : 'target';
        const edges = list((i) =>
          Object.freeze({ cursor: `«${place} cursor ${i}»`, [key]: record() }),
        );
        const nodes = Object.freeze(edges.map((edge) => edge[key]));
        return Object.freeze({ edges, nodes, totalCount: edges.length });
      }
    }
  };
  const fill = (record, fields, place) => {
    for (const field of fields) record[field.name] = valueOf(field, `${place}.${field.name}`);
    return Object.freeze(record);
  };

  for (const type of OBJECTS) {
    for (const record of records[type]) fill(record, model.objects[type].fields, type + record.id);
  }
  const { Query, Mutation } = model.roots;
  return { records, root: fill({}, [...Query.fields, ...Mutation.fields], 'root') };
}
