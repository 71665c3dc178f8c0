// Generated requests, under reportOnly and without it.
import { graphql } from 'graphql';
import { expect, it } from 'vitest';
import { plain } from '../../support/graphql.js';
import { generateData } from './generate-data.js';
import { generateQuery } from './generate-query.js';
import { generateRules } from './generate-rules.js';
import { generateSchema } from './generate-schema.js';
import { ABILITIES, FORMS, guardedSchema } from './product.js';
import { randomFrom } from './random.js';

const permitting = (subjects) => ({ allows: true, actions: ['manage'], subjects });

it('answers as permitting would, and reports what enforcing would deny', async () => {
  let reported = 0;
  for (let seed = 0; seed < 60; seed++) {
    const random = randomFrom(seed);
    const model = generateSchema(random, 0);
    const onDecision = (decision) => void decision.context.decisions.push(decision);
    const trial = (subject) => subject === 'Post' || subject.startsWith('Query.');
    const [enforcing, reporting, mixed] = [false, true, trial].map((reportOnly) =>
      guardedSchema(model, { reportOnly, onDecision }),
    );

    for (let i = 0; i < 6; i++) {
      const { records, root } = generateData(random, model);
      const rules = generateRules(random, model, FORMS.own);
      const { source, variables } = generateQuery(random, model);
      const ask = async (schema, ownRules) => {
        const contextValue = {
          ability: ABILITIES.own(ownRules),
          records,
          calls: [],
          decisions: [],
        };
        const { data, errors = [] } = plain(
          await graphql({
            schema,
            source,
            variableValues: variables,
            rootValue: root,
            contextValue,
          }),
        );
        const denials = contextValue.decisions
          .filter(({ allowed }) => !allowed)
          .map(({ action, subject, attribute, coordinate }) =>
            [action, subject, attribute, coordinate].join(),
          );
        const codes = errors.map(({ path, extensions }) => `${path} ${extensions.code}`).sort();
        return { response: { data, codes }, denials };
      };
      const place = `seed ${seed}: ${source}`;

      const { response, denials } = await ask(reporting, rules);
      const permitted = await ask(enforcing, [permitting(['all'])]);
      expect(response, place).toEqual(permitted.response);
      // A key that names no record ends its field before the rules are asked.
      if (permitted.denials.length === 0)
        expect(denials, place).toEqual(
          expect.arrayContaining([...new Set((await ask(enforcing, rules)).denials)]),
        );
      reported += denials.length;

      const roots = model.roots.Query.fields.map(({ name }) => `Query.${name}`);
      const widened = [...rules, permitting(['Post', ...roots])];
      expect((await ask(mixed, rules)).response, place).toEqual(
        (await ask(enforcing, widened)).response,
      );
    }
  }
  expect(reported).toBeGreaterThan(500);
});
