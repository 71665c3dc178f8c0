import { TIERS } from './generate-data.js';
import { FORMS } from './product.js';

const CREATES = '@canCan(action: "create", builds: "Doc")';
const UPDATES = '@canCan(action: "update", builds: "Doc")';
const SAVES = '@canCan(action: "update", builds: "Doc", orCreate: true)';
const LOADS = '@canCan(loads: "Doc")';

/** Each mutation's signature, and its arguments from distinct `ids` and a maker of `values`. */
export const SHAPES = {
  create: [`(input: Values! ${CREATES}): Payload`, (_, values) => `input: { ${values()} }`],
  createFlat: [`(tier: Int, text: String): Payload ${CREATES}`, (_, values) => values()],
  createMany: [
    `(inputs: [Values!]! ${CREATES}): Payload`,
    (ids, values) => `inputs: [${ids.map(() => `{ ${values()} }`)}]`,
  ],
  update: [
    `(id: ID! ${LOADS}, input: Values! ${UPDATES}): Payload`,
    ([id], values) => `id: ${id}, input: { ${values()} }`,
  ],
  updateFlat: [
    `(id: ID! ${LOADS}, tier: Int, text: String): Payload ${UPDATES}`,
    ([id], values) => `id: ${id}, ${values()}`,
  ],
  updateRelay: [
    '(input: Patch!): Payload',
    ([id], values) => `input: { id: ${id}, patch: { ${values()} } }`,
  ],
  updateMany: [
    `(ids: [ID!]! ${LOADS}, input: Values! ${UPDATES}): Payload`,
    (ids, values) => `ids: [${ids}], input: { ${values()} }`,
  ],
  saveMany: [
    `(inputs: [Keyed!]! ${SAVES}): Payload`,
    (ids, values) => `inputs: [${ids.map((id) => `{ id: ${id === 1 ? null : id}, ${values()} }`)}]`,
  ],
};

export const WRITES_SDL = `
  type Doc @canCan(action: "read") { id: Int }
  type Payload { docs: [Doc!] }
  input Values { tier: Int, text: String }
  input Keyed { id: ID ${LOADS}, tier: Int, text: String }
  input Patch { id: ID! ${LOADS}, patch: Values! ${UPDATES} }
  type Query { doc: Doc }
  type Mutation { ${Object.entries(SHAPES).map(([name, [signature]]) => name + signature)} }`;

const set = (db, id, values) => db.updateTable('docs').set(values).where('id', '=', id).execute();
const remove = (db, id) => db.deleteFrom('docs').where('id', '=', id).execute();

/** What a resolver does to a row once it has saved it. `inMemory` has the records that it got. */
export const MISDEEDS = {
  none: () => undefined,
  'another value': ({ db, id, tier }) => set(db, id, { tier }),
  'a null': ({ db, id }) => set(db, id, { tier: null }),
  'another key': ({ db, id }) => set(db, id, { id: -id }),
  'every row': ({ db, tier }) => db.updateTable('docs').set({ tier }).execute(),
  'a deletion': ({ db, id }) => remove(db, id),
  async 'a replacement'({ db, id, tier }) {
    await remove(db, id);
    await db.insertInto('docs').values({ id, tier }).execute();
  },
  async 'a disguise'({ db, id, tier, inMemory }) {
    await set(db, id, { tier });
    for (const record of inMemory) if (record.id === id) record.id = (id % 4) + 1;
  },
  'an error': () => Promise.reject(new Error('The resolver failed.')),
};

export function generateWrite({ between, chance, pick, some, times }) {
  const rule = (allows) => ({
    allows,
    actions: allows ? some(['create', 'update'], 0.8) : [pick(['create', 'update', 'read'])],
    subjects: ['Doc'],
    tiers: some(TIERS, allows ? 0.7 : 0.1),
    form: pick(FORMS.own),
  });
  const reading = { allows: true, actions: ['read'], subjects: ['Doc'] };
  const shape = pick(Object.keys(SHAPES));
  const values = () => `text: "new"${chance(0.6) ? `, tier: ${pick(TIERS)}` : ''}`;
  // The last id names no row.
  const ids = some([1, 2, 3, 4, 50], 0.3);
  return {
    shape,
    source: `mutation { ${shape}(${SHAPES[shape][1](ids, values)}) { docs { id } } }`,
    rules: [reading, rule(true), ...times(0, 2, () => rule(chance(0.6)))],
    rows: times(4, 4, (at) => ({ id: at + 1, tier: pick(TIERS), text: 'old' })),
    misdeed: chance(0.25) ? 'none' : pick(Object.keys(MISDEEDS)),
    victim: between(0, 4),
    tier: pick(TIERS),
  };
}
