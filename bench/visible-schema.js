import { readFileSync } from 'node:fs';
import { createMongoAbility } from '@casl/ability';
import { buildSchema, execute, isObjectType, parse } from 'graphql';
import { applyCanCan, defineAbility, visibleSchema } from './library.js';
import { interleave, median, printTable } from './measure.js';

const guard = (schema) => applyCanCan(schema, { defaultAction: 'read' });
const range = (length) => Array.from({ length }, (_, index) => index);

/** Reads everything but `hidden`, and has a conditional rule for each of `owned`. */
function rulesOf(id, { owned, hidden }) {
  return [
    { action: 'read', subject: 'all' },
    ...owned.map((subject) => ({ action: 'read', subject, conditions: { ownerId: id } })),
    { action: 'read', subject: hidden, inverted: true },
  ];
}
const own = (rules) =>
  defineAbility(({ can, cannot }) => {
    for (const { inverted, action, subject, conditions = {} } of rules)
      (inverted ? cannot : can)(action, subject, conditions);
  });

function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Each viewer has an ability of their own, which is made before the clock starts. */
function later(guarded, kind, make) {
  return median(
    range(21).map((round) => {
      const abilities = range(200).map((index) => make(rulesOf(round * 200 + index + 1, kind)));
      return timed(() => abilities.forEach((each) => visibleSchema(guarded, each))) / 200;
    }),
  );
}

function measure(name, schema) {
  const names = Object.values(schema.getTypeMap())
    .filter((type) => isObjectType(type) && !/^(__|Query$|Mutation$)/.test(type.name))
    .map((type) => type.name);
  const kindAt = (round) => ({
    owned: names.slice(0, 20),
    hidden: names.filter((_, index) => index % 20 === round % 20),
  });
  let guarded;
  const rounds = range(15).map((round) => ({
    apply: timed(() => (guarded = guard(schema))),
    first: timed(() => visibleSchema(guarded, own(rulesOf(0, kindAt(round))))),
    next: timed(() => visibleSchema(guarded, own(rulesOf(0, kindAt(round + 1))))),
  }));
  return {
    schema: name,
    '`applyCanCan`, ms': median(rounds.map(({ apply }) => apply)),
    'first viewer of all, ms': median(rounds.map(({ first }) => first)),
    'its ratio to `applyCanCan`': median(rounds.map(({ first, apply }) => first / apply)),
    'first of another kind, ms': median(rounds.map(({ next }) => next)),
    'later viewer, µs': 1000 * later(guarded, kindAt(0), own),
    'with CASL, µs': 1000 * later(guarded, kindAt(0), createMongoAbility),
  };
}

const github = readFileSync('node_modules/@octokit/graphql-schema/schema.graphql', 'utf8');
const small = buildSchema(`
  ${range(50)
    .map((n) => `type T${n} { id: ID name: String size: Int next: T${(n + 1) % 50} }`)
    .join('\n')}
  type Query { ${range(50).map((n) => `all${n}: [T${n}]`)} }`);
printTable('Finding a viewer’s schema, for abilities of 22 rules', [
  measure('GitHub', buildSchema(github, { assumeValid: true })),
  measure('50 types', small),
]);

const guarded = guard(small);
const ability = own(rulesOf(0, { owned: [], hidden: ['T1'] }));
const request = {
  document: parse('{ all0 { id name size } }'),
  rootValue: { all0: range(1000).map((id) => ({ id, name: 'A', size: id })) },
};
const on = (schema) => () => execute({ ...request, schema, contextValue: { ability } });
const { whole, view } = await interleave(
  { whole: on(guarded), view: on(visibleSchema(guarded, ability)) },
  { rounds: 31 },
);
printTable('A list of 1,000 objects', [
  { 'guarded schema, ms': whole.ms, 'viewer’s schema, ms': view.ms, ratio: view.ratio },
]);

const heaps = {};
for (const index of range(10_000)) {
  const hidden = range(14).flatMap((bit) => ((index + 1) & (1 << bit) ? `T${bit}` : []));
  visibleSchema(guarded, own(rulesOf(index, { owned: [], hidden })));
  if ((index + 1) % 2500 > 0) continue;
  globalThis.gc();
  heaps[`after ${index + 1}`] = process.memoryUsage().heapUsed / 2 ** 20;
}
printTable('Heap in MB, under abilities that each hide something else', [heaps]);
