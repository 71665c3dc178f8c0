import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { ObjectId } from 'bson';
import { execute, parse } from 'graphql';
import { cancan } from './contenders.js';
import { defineAbility } from './library.js';
import { interleave, median, printTable } from './measure.js';
import { makeRows, QUERY } from './workload.js';

const document = parse(QUERY);
const range = (count) => Array.from({ length: count }, (_, index) => index);

function request(count) {
  const { schema, context } = cancan({ rows: makeRows(count) });
  return () =>
    assert.equal(execute({ schema, document, contextValue: context() }).data.posts.length, count);
}

/** Four rules for each subject, as in the other benchmarks. */
function build(count) {
  const subjects = range(count / 4).map((index) => `Subject${index}`);
  return () =>
    defineAbility(({ can, cannot }) => {
      for (const subject of subjects) {
        can('read', subject, { published: true });
        can('read', subject, { authorId: 7 });
        cannot('read', subject, { archived: true });
        can('update', subject, { authorId: 7 });
      }
    });
}

function check(ability, subject, rows, expected) {
  return () => {
    let permitted = 0;
    for (const row of rows) if (ability.can('read', subject, row)) permitted++;
    assert.equal(permitted, expected);
  };
}

const amongRules = (count) => check(build(count)(), 'Subject0', makeRows(1000), 1000);

/** Half of the records are in the list, spread across it. */
function amongIds(count, toId = Number) {
  const ability = defineAbility(({ can }) =>
    can('read', 'Post', { id: range(count).map((id) => toId(id * 2)) }),
  );
  const rows = range(1000).map((index) => ({
    id: toId(((index * 7919) % count) * 2 + (index % 2)),
  }));
  return check(ability, 'Post', rows, 500);
}

const amongObjectIds = (count) =>
  amongIds(count, (id) => new ObjectId(String(id).padStart(24, '0')));

const table = [];
for (const [work, make, small, large, units, options] of [
  ['per row, 10,000 to 100,000 rows', request, 10_000, 100_000, 10, { rounds: 15, roundMs: 300 }],
  ['per rule built, 1,000 to 10,000 rules', build, 1000, 10_000, 10],
  ['per check, 1,000 to 10,000 rules', amongRules, 1000, 10_000, 1],
  ['per check, 10 to 10,000 ids in a rule', amongIds, 10, 10_000, 1],
  ['per check, 10 to 10,000 ObjectIds in a rule', amongObjectIds, 10, 10_000, 1],
]) {
  const result = await interleave({ small: make(small), large: make(large) }, options);
  table.push({ work: `time ${work}`, ratio: result.large.ratio / units });
}

const peak = (name) =>
  median(range(5).map(() => Number(execFileSync(process.execPath, ['peak-memory.js', name]))));
table.push({ work: 'peak memory at 100,000 rows, to bare', ratio: peak('cancan') / peak('bare') });
printTable('Growth', table);
