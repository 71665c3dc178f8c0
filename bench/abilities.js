import assert from 'node:assert/strict';
import { interleave, printTable } from './measure.js';
import { caslAbility, makeRows, ourAbility } from './workload.js';

const rows = makeRows(1000);
const [ours, casl] = [ourAbility(), caslAbility()];
const BUILDS = 100;

// Each loop is written out, so that no call site is shared between the libraries.
const checks = await interleave({
  ours() {
    let permitted = 0;
    for (const row of rows) if (ours.can('read', 'Post', row)) permitted++;
    assert.equal(permitted, rows.length);
  },
  casl() {
    let permitted = 0;
    for (const row of rows) if (casl.can('read', row)) permitted++;
    assert.equal(permitted, rows.length);
  },
});
const builds = await interleave({
  ours() {
    for (let index = 0; index < BUILDS; index++)
      assert.ok(ourAbility().can('read', 'Post', rows[index]));
  },
  casl() {
    for (let index = 0; index < BUILDS; index++) assert.ok(caslAbility().can('read', rows[index]));
  },
});

const row = (work, result, count) => ({
  work,
  'graphql-cancan, ns': ((result.ours.ms * 1e6) / count).toFixed(0),
  'CASL, ns': ((result.casl.ms * 1e6) / count).toFixed(0),
  'times faster': result.casl.ratio,
});
printTable('The ability alone', [
  row('one `can` on a record', checks, rows.length),
  row('building 40 rules, and the first check', builds, BUILDS),
]);
