import assert from 'node:assert/strict';
import { execute, parse } from 'graphql';
import { compileQuery } from 'graphql-jit';
import { bare, cancan, graphqlShield, pothos } from './contenders.js';
import { interleave, printTable } from './measure.js';
import { makeRows, QUERY, SENSITIVE } from './workload.js';

const document = parse(QUERY);

const WORK = {
  '1,000 rows, a type rule': { rows: makeRows(1000) },
  'with an attribute rule on 3 fields': { rows: makeRows(1000), attributes: true },
  'with 3 async resolvers': { rows: makeRows(1000), async: true },
  '10 rows, a type rule': { rows: makeRows(10) },
};

const EXECUTORS = {
  'graphql-js':
    ({ schema, context }) =>
    () =>
      execute({ schema, document, contextValue: context() }),
  'graphql-jit': ({ schema, context }) => {
    const { query } = compileQuery(schema, document);
    return () => query(undefined, context(), {});
  },
};

async function assertFair(request, work) {
  const text = async (contender, each) => JSON.stringify(await request(contender(each))());
  const expected = await text(bare, work);
  assert.equal(JSON.parse(expected).data.posts.length, work.rows.length);
  const [row] = work.rows;
  const denied = [{ ...row, archived: true, email: 'SECRET' }];
  if (work.attributes) denied.push({ ...row, teamId: 0, [SENSITIVE.at(-1)]: 'SECRET' });
  for (const contender of [cancan, pothos, graphqlShield]) {
    assert.equal(await text(contender, work), expected, `${contender.name} answers differently`);
    assert.doesNotMatch(
      await text(contender, { ...work, rows: denied }),
      /SECRET/,
      `${contender.name} checks nothing`,
    );
  }
}

const executor = process.argv[2];
const request = EXECUTORS[executor];
const table = [];
for (const work of Object.values(WORK)) await assertFair(request, work);
for (const [name, work] of Object.entries(WORK)) {
  const result = await interleave({
    bare: request(bare(work)),
    cancan: request(cancan(work)),
    pothos: request(pothos(work)),
  });
  table.push({
    work: name,
    'bare, ms': result.bare.ms.toFixed(3),
    'graphql-cancan': result.cancan.ratio,
    'Pothos + CASL': result.pothos.ratio,
  });
}
// Last and apart, because its garbage slows its neighbours.
for (const [index, work] of Object.values(WORK).entries()) {
  const result = await interleave(
    { bare: request(bare(work)), shield: request(graphqlShield(work)) },
    { rounds: 21 },
  );
  table[index]['shield + CASL'] = result.shield.ratio;
}
printTable(`Time per request, relative to bare ${executor}`, table);
