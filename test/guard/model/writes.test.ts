// Generated rules and mutations, whose resolver may store anything in the rows that it is given.
// The reference judges what is in the table afterwards. MODEL_SEED and MODEL_WRITES run other cases.
import assert from 'node:assert/strict';
import { changesOf } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import { expect, it, onTestFinished } from 'vitest';
import { engines } from '../../support/databases.js';
import { guarded, run } from '../../support/graphql.js';
import { generateWrite, MISDEEDS, SHAPES, WRITES_SDL } from './generate-write.js';
import { ABILITIES } from './product.js';
import { randomFrom } from './random.js';
import { referenceAbility } from './reference-ability.js';

const FIRST_SEED = Number(process.env.MODEL_SEED ?? 0);
const WRITES = Number(process.env.MODEL_WRITES ?? 500);

/** Saves each built record, does its misdeed to one of them, and notes which rows those are. */
async function resolve(_, args, { db, write, touched }) {
  const holder = args.input?.newDoc ? args.input : args;
  const records = [holder.newDoc ?? holder.newDocs].flat();
  const results = [];
  for (const [index, record] of records.entries()) {
    const isNew = !write.rows.some(({ id }) => String(id) === String(record.id));
    const { id } = await (
      isNew
        ? db.insertInto('docs').values(changesOf(record))
        : db.updateTable('docs').set(changesOf(record)).where('id', '=', record.id)
    )
      .returning('id')
      .executeTakeFirst();
    touched.push({ id, action: isNew ? 'create' : 'update' });
    if (index === write.victim % records.length) {
      const inMemory = [record, holder.doc ?? holder.docs ?? []].flat();
      await MISDEEDS[write.misdeed]({ db, id, tier: write.tier, inMemory });
    }
    // It claims what was checked, whatever it stored.
    results.push({ ...record, id });
  }
  return { docs: results };
}

const schema = guarded(
  WRITES_SDL,
  { Mutation: Object.fromEntries(Object.keys(SHAPES).map((name) => [name, resolve])) },
  {
    sources: { Doc: kyselySource((context) => context.db, { table: 'docs' }) },
    transaction: (context, inside) =>
      context.db.transaction().execute((db) => inside({ ...context, db })),
  },
);

async function checkWrite(db, write) {
  await db.deleteFrom('docs').execute();
  await db.insertInto('docs').values(write.rows).execute();
  const touched = [];
  const ability = ABILITIES.own(write.rules);
  const { errors } = await run(schema, ability, write.source, {
    contextValue: { ability, db, write, touched },
  });
  const rows = await db.selectFrom('docs').selectAll().orderBy('id').execute();

  const reference = referenceAbility(write.rules);
  const permits = (action, row) => !!row && reference.can(action, 'Doc', row).allowed;
  const find = (among, id) => among.find((row) => row.id === id);
  if (errors) {
    assert.deepEqual(structuredClone(rows), write.rows);
    assert.match(
      errors[0].extensions?.code ?? errors[0].message,
      /^FORBIDDEN$|^NOT_FOUND$|was rolled back|^The resolver failed/,
    );
    if (touched.length === 0) return 'refused';
    assert.notEqual(write.misdeed, 'none', 'An honest write was rolled back');
    return 'rolled back';
  }
  assert.notEqual(touched.length, 0);
  for (const { id, action } of touched) {
    assert.ok(permits(action, find(rows, id)), `Row ${id} fails ${action} as stored`);
    assert.ok(action === 'create' || permits(action, find(write.rows, id)));
  }
  return 'committed';
}

it(`commits no row that fails its action, in ${WRITES} generated mutations`, async () => {
  const { db, client, close } = await engines.find(({ name }) => name === 'SQLite').open();
  onTestFinished(close);
  client.exec('create table docs (id integer primary key, tier integer, text text)');

  const seen = new Set();
  for (let seed = FIRST_SEED; seed < FIRST_SEED + WRITES; seed++) {
    const write = generateWrite(randomFrom(seed));
    const outcome = await checkWrite(db, write).catch((cause) => {
      throw new Error(`MODEL_SEED=${seed}\n${JSON.stringify(write)}`, { cause });
    });
    seen.add(`${write.shape} ${outcome}`).add(`${write.misdeed} ${outcome}`);
  }

  const expected = [
    ...Object.keys(SHAPES).flatMap((shape) =>
      ['refused', 'rolled back', 'committed'].map((outcome) => `${shape} ${outcome}`),
    ),
    ...Object.keys(MISDEEDS).map(
      (name) => `${name} ${name === 'none' ? 'committed' : 'rolled back'}`,
    ),
    'another value committed',
  ];
  expect(expected.filter((each) => !seen.has(each))).toEqual([]);
});
