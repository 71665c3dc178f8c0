// cancancan.json holds 100 random abilities, and the CanCanCan gem's answers (3.0.1 and 3.5.0 agree).
import { readFileSync } from 'node:fs';
import { createAbility, defineAbility } from 'graphql-cancan/ability';
import { expect, test } from 'vitest';

const { records, cases } = JSON.parse(
  readFileSync(new URL('cancancan.json', import.meta.url), 'utf8'),
);

const define = ({ aliases, rules }) =>
  defineAbility((builder) => {
    for (const [name, actions] of aliases) builder.alias(name, actions);
    for (const { effect, actions, subjects, attributes, conditions } of rules) {
      builder[effect](actions, subjects, ...[attributes, conditions].filter(Boolean));
    }
  });

test.each([
  ['directly', define],
  ['after a trip through JSON', (each) => createAbility(JSON.parse(JSON.stringify(define(each))))],
])("gives CanCanCan's 3,000 answers %s", (_, build) => {
  const answers = cases.flatMap((each) => {
    const ability = build(each);
    return each.checks.map(([action, subject, index, attribute]) =>
      index === null
        ? ability.canSome(action, subject, attribute ?? undefined)
        : ability.can(action, subject, records[index], attribute ?? undefined),
    );
  });
  expect(answers).toHaveLength(3000);
  expect(answers).toEqual(cases.flatMap((each) => each.checks.map((check) => check[4])));
});
