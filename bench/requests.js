import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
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
  'a type rule, with `attributeRules`': { rows: makeRows(1000), listed: true },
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

async function measure(request, work) {
  await assertFair(request, work);
  const together = await interleave({
    bare: request(bare(work)),
    cancan: request(cancan(work)),
    pothos: request(pothos(work)),
  });
  // Last and apart, because its garbage slows its neighbours.
  const apart = await interleave(
    { bare: request(bare(work)), shield: request(graphqlShield(work)) },
    { rounds: 21 },
  );
  return {
    'bare, ms': together.bare.ms.toFixed(3),
    'graphql-cancan': together.cancan.ratio,
    'Pothos + CASL': together.pothos.ratio,
    'shield + CASL': apart.shield.ratio,
  };
}

const [script, executor, name] = process.argv.slice(1);
if (name) {
  console.log(JSON.stringify(await measure(EXECUTORS[executor], WORK[name])));
} else {
  // A process for each kind of work, because V8 tunes its heap to what ran before.
  const table = Object.keys(WORK).map((work) => ({
    work,
    ...JSON.parse(execFileSync(process.execPath, [script, executor, work])),
  }));
  printTable(`Time per request, relative to bare ${executor}`, table);
}
