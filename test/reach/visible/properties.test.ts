// VISIBLE_SEED and VISIBLE_SCHEMAS run other cases; a failure prints its seed and its case.
import assert from 'node:assert/strict';
import {
  getNamedType,
  getNullableType,
  graphql,
  GraphQLSchema,
  isLeafType,
  isListType,
  isObjectType,
  parse,
  printSchema,
  validate,
  validateSchema,
} from 'graphql';
import { applyCanCan, defineAbility, visibleSchema } from 'graphql-cancan';
import { expect, it } from 'vitest';
import { generateData } from '../../guard/model/generate-data.js';
import { generateRules } from '../../guard/model/generate-rules.js';
import { generateSchema } from '../../guard/model/generate-schema.js';
import { ABILITIES, FORMS, guardedSchema } from '../../guard/model/product.js';
import { randomFrom } from '../../guard/model/random.js';
import { plain, unguarded } from '../../support/graphql.js';
import { generateAwkwardSdl, generateRequest, LOCKS } from './generate.js';
import { passedParts } from './passed-parts.js';

const FIRST_SEED = Number(process.env.VISIBLE_SEED ?? 0);
const SCHEMAS = Number(process.env.VISIBLE_SCHEMAS ?? 25);

const namesIn = (schema) =>
  Object.values(schema.getTypeMap()).flatMap((type) => [
    type.name,
    ...(type.getValues?.() ?? []).map(({ name }) => name),
    ...Object.values(type.getFields?.() ?? {}).flatMap(({ name, args = [] }) => [
      name,
      ...args.map((each) => each.name),
    ]),
  ]);

const outcome = ({ data, errors = [] }) => ({
  data,
  errors: errors.map(({ path, extensions }) => ({ path, code: extensions?.code })),
});

async function checkViewer(random, whole, ability, rootValue, records, counts) {
  const view = visibleSchema(whole, ability);
  const untrusted = new GraphQLSchema({ ...view.toConfig(), assumeValid: false });
  assert.deepEqual(validateSchema(untrusted).map(String), []);
  assert.ok(printSchema(view));
  const shown = new Set(namesIn(view));
  const hidden = new Set(namesIn(whole).filter((name) => !shown.has(name)));
  counts.hiding += Number(hidden.size > 0);

  const ask = async (schema, { source, variables }) => {
    const contextValue = { ability, records, calls: [] };
    const args = { schema, source, variableValues: variables, rootValue, contextValue };
    return { ...plain(await graphql(args)), calls: [...contextValue.calls] };
  };

  for (let i = 0; i < 3; i++) {
    const request = generateRequest(random, view, whole);
    const seen = JSON.stringify(request);
    assert.deepEqual(validate(view, parse(request.source)).map(String), [], seen);
    const [actual, expected] = [await ask(view, request), await ask(whole, request)];
    assert.deepEqual(outcome(actual), outcome(expected), seen);
    assert.deepEqual(actual.calls, expected.calls, seen);

    const typeNames = JSON.stringify(actual.data).match(/(?<="__typename":")\w+/g) ?? [];
    // `not` is also an input field of the model.
    const words = (actual.errors ?? []).flatMap(({ message }) =>
      message.replace('not found', '').match(/\w+/g),
    );
    assert.deepEqual(
      [...typeNames, ...words].filter((word) => hidden.has(word)),
      [],
      seen,
    );
    counts.errors += actual.errors?.length ?? 0;
  }

  for (let i = 0; i < 3; i++) {
    const request = generateRequest(random, whole, whole);
    const passed = passedParts(whole, request, await ask(whole, request));
    const lost = passed.filter(([type, member, argument]) => {
      const found =
        view.getType(type)?.getFields?.()[member] ?? view.getType(type)?.getValue?.(member);
      return argument ? !found?.args.some(({ name }) => name === argument) : !found;
    });
    assert.deepEqual(lost, [], JSON.stringify(request));
    counts.passed += passed.length;
  }
}

async function checkSeeds(makeCase) {
  const counts = { hiding: 0, errors: 0, passed: 0 };
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SCHEMAS; seed++) {
    const random = randomFrom(seed);
    const { schema, root, records, makeAbility } = makeCase(random);
    for (let i = 0; i < 3; i++) {
      const { ability, rules } = makeAbility();
      await checkViewer(random, schema, ability, root, records, counts).catch((cause) => {
        throw new Error(`VISIBLE_SEED=${seed}\n${JSON.stringify(rules)}`, { cause });
      });
    }
  }
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(SCHEMAS);
}

it("holds for the schemas and abilities of the guard's model", () =>
  checkSeeds((random) => {
    const model = generateSchema(random);
    const makeAbility = () => {
      const kind = random.chance(0.2) ? 'casl' : 'own';
      // Only a rule with no condition can hide anything.
      const rules = generateRules(random, model, FORMS[kind]).map((rule) =>
        random.chance(0.5) ? { ...rule, tiers: undefined } : rule,
      );
      return { ability: ABILITIES[kind](rules), rules };
    };
    return { schema: guardedSchema(model), ...generateData(random, model), makeAbility };
  }));

it('holds for interfaces of interfaces, narrowed fields and defaults', () =>
  checkSeeds((random) => {
    const schema = unguarded(generateAwkwardSdl(random));
    const valueOf = (type, args) => {
      if (isLeafType(type)) return type.name === 'Hue' ? 'BLUE' : JSON.stringify(args);
      const members = isObjectType(type) ? [type] : schema.getPossibleTypes(type);
      return members.map(({ name }) => ({ __typename: name }));
    };
    const fieldResolver = (_, args, context, { returnType, path }) => {
      const value = valueOf(getNamedType(returnType), args);
      if (!Array.isArray(value) || isListType(getNullableType(returnType))) return value;
      return value[Number(path.key.slice(1)) % value.length];
    };
    for (const name of ['Cat', 'Dog', 'Fox', 'Query', 'Mutation'])
      for (const field of Object.values(schema.getType(name).getFields()))
        field.resolve = fieldResolver;

    const makeAbility = () => {
      const rules = random.some(LOCKS, random.pick([0.3, 0.6, 0.8]));
      return { ability: defineAbility(({ can }) => void can(rules, 'all')), rules };
    };
    return { schema: applyCanCan(schema), makeAbility };
  }));
