// Generated schemas, abilities, data and queries, judged by a reference that shares no code with
// the guard. MODEL_SEED and MODEL_SCHEMAS run other cases; a failure prints its seed and its case.
import assert from 'node:assert/strict';
import { graphql } from 'graphql';
import { expect, it, onTestFinished } from 'vitest';
import { generateData, markersIn } from './generate-data.js';
import { generateQuery } from './generate-query.js';
import { generateRules } from './generate-rules.js';
import { generateSchema } from './generate-schema.js';
import { printSchema } from './print-schema.js';
import { ABILITIES, FORMS, guardedSchema } from './product.js';
import { randomFrom } from './random.js';
import { expectedOutcome } from './reference.js';

const FIRST_SEED = Number(process.env.MODEL_SEED ?? 0);
const SCHEMAS = Number(process.env.MODEL_SCHEMAS ?? 300);
const CASES_PER_SCHEMA = 10;

const SHAPES = ['list', 'nested', 'connection', 'paged'];
const FEATURES = [
  ...['type', 'interface', 'union', 'defaultAction', 'object as attribute', 'abstract type'],
  ...['field', 'interface field', 'attribute rule', 'renamed attribute', 'non-null field'],
  ...['root type', 'Query field', 'Mutation field'],
  ...['argument', 'input field', 'input type', 'enum value', 'nested input', 'null or false input'],
  ...['argument loads', 'input field loads', 'loaded key exists', 'loaded type'],
  'input on the loaded record',
  ...['new record', 'key'].map((part) => `builds create: ${part}`),
  ...['old record', 'new record', 'key'].map((part) => `builds update: ${part}`),
  ...['loaded', 'returned', 'manual', 'every record'].map((step) => `subject: ${step}`),
  ...['one', ...SHAPES, ...SHAPES.map((shape) => `${shape} with scope: false`)],
  ...Object.values(FORMS).flat(),
];

function assertOutcome(query, expected, response, calls) {
  assert.deepEqual(markersIn(response), markersIn(expected.data));
  assert.deepEqual(JSON.parse(JSON.stringify(response.data ?? null)), expected.data);

  const codes = new Map(response.errors?.map((error) => [error.path?.join('.'), error]));
  for (const [path, error] of codes) {
    const code = /^Cannot return null/.test(error.message) ? 'NON_NULL' : error.extensions.code;
    assert.ok(
      code && expected.denials.get(path)?.includes(code),
      `${code} at ${path}: ${error.message}`,
    );
  }
  // Once a null has bubbled, the executor may leave out the errors beside it.
  for (const [path, fitting] of expected.bubbled ? [] : expected.denials) {
    assert.ok(codes.has(path) || fitting.includes(undefined), `No error at ${path}`);
  }

  const permitted = new Map(expected.calls.map((call) => [call.path, call]));
  for (const call of calls) {
    assert.deepEqual(call, permitted.get(call.path), `The resolver at ${call.path} ran wrongly`);
    permitted.delete(call.path);
  }
  if (query.root === 'Mutation') {
    const mutations = (all) => all.map(({ path }) => path).filter((path) => !path.includes('.'));
    assert.deepEqual(mutations(calls), mutations(expected.calls));
  }
}

async function checkSchema(seed, note) {
  const random = randomFrom(seed);
  // One schema in three is mostly non-null, so that early and late failures meet in its lists.
  const model = generateSchema(random, seed % 3 === 0 ? 0.6 : 0.08);
  let description = '';
  try {
    const schema = guardedSchema(model);
    for (let i = 0; i < CASES_PER_SCHEMA; i++) {
      const kind = random.chance(0.2) ? 'casl' : 'own';
      const data = generateData(random, model);
      const rules = generateRules(random, model, FORMS[kind]);
      const query = generateQuery(random, model);
      description = [
        query.source,
        ...[query.variables, kind, ...rules].map((part) => JSON.stringify(part)),
      ].join('\n');

      const context = { ability: ABILITIES[kind](rules), records: data.records, calls: [] };
      const response = await graphql({
        schema,
        source: query.source,
        variableValues: query.variables,
        rootValue: data.root,
        contextValue: context,
      });
      assertOutcome(
        query,
        expectedOutcome({ model, data, rules, query }, note),
        response,
        context.calls,
      );
    }
  } catch (cause) {
    const setting = `MODEL_SEED=${seed}, defaultAction: ${model.defaultAction}`;
    throw new Error([setting, printSchema(model), description].join('\n'), { cause });
  }
}

it(`answers ${SCHEMAS * CASES_PER_SCHEMA} generated requests exactly as the reference does`, async () => {
  const unhandled = [];
  const collect = (error) => unhandled.push(error);
  process.on('unhandledRejection', collect);
  onTestFinished(() => void process.off('unhandledRejection', collect));

  const counts = new Map();
  const note = (feature, allowed) => {
    const key = `${feature} ${allowed ? 'allows' : 'denies'}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
  };
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SCHEMAS; seed++) await checkSchema(seed, note);

  await new Promise(setImmediate);
  expect(unhandled).toEqual([]);

  const rarelySeen = FEATURES.flatMap((feature) => [
    `${feature} allows`,
    `${feature} denies`,
  ]).filter((key) => (counts.get(key) ?? 0) < 5);
  expect(rarelySeen).toEqual([]);
});
