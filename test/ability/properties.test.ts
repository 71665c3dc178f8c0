import fc from 'fast-check';
import { createAbility } from 'graphql-cancan/ability';
import { expect, test } from 'vitest';
import { define, permits, question, record, rules, selects } from './reference.js';
import { matches } from './support.js';

const SETTINGS = { seed: 20_260_101, numRuns: 500 };

/** Also demands plenty of both answers, so that no property holds for want of cases. */
function forEveryCheck(holds) {
  const seen = { true: 0, false: 0 };
  fc.assert(
    fc.property(
      rules,
      question,
      fc.array(record, { minLength: 4, maxLength: 4 }),
      (list, asked, rows) => {
        const ability = define(list);
        for (const row of rows) {
          const allowed = ability.can(asked[0], asked[1], row, asked[2]);
          seen[allowed]++;
          holds({ list, asked, row, ability, allowed });
        }
      },
    ),
    SETTINGS,
  );
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(400);
}

test('can and explain agree with a plain reading of the rules', () => {
  forEveryCheck(({ list, asked, row, ability, allowed }) => {
    expect(allowed).toBe(permits(list, asked, row));
    expect(ability.explain(asked[0], asked[1], row, asked[2]).allowed).toBe(allowed);
  });
});

test('canAll implies can', () => {
  const answers = [];
  forEveryCheck(({ asked, ability, allowed }) => ability.canAll(...asked) && answers.push(allowed));
  expect(answers.length).toBeGreaterThan(100);
  expect(answers).not.toContain(false);
});

test('can implies canSome', () => {
  forEveryCheck(({ asked, ability, allowed }) => {
    if (allowed) expect(ability.canSome(...asked)).toBe(true);
  });
});

test('accessibleBy selects exactly what can permits', () => {
  forEveryCheck(({ asked, row, ability, allowed }) => {
    expect(selects(ability.accessibleBy(...asked), row)).toBe(allowed);
  });
});

test('requiredAttributes are all that a check needs', () => {
  forEveryCheck(({ asked: [action, subject, attribute], row, ability, allowed }) => {
    const entries = ability.requiredAttributes(action, subject).map((key) => [key, row[key]]);
    expect(ability.can(action, subject, Object.fromEntries(entries), attribute)).toBe(allowed);
  });
});

test('a trip through JSON changes nothing, dates and bigints included', () => {
  forEveryCheck(({ asked, row, ability, allowed }) => {
    const copy = createAbility(JSON.parse(JSON.stringify(ability)));
    expect(copy.can(asked[0], asked[1], row, asked[2])).toBe(allowed);
    expect(copy.accessibleBy(...asked)).toEqual(ability.accessibleBy(...asked));
  });
});

test('merging two halves of the rules gives the whole', () => {
  forEveryCheck(({ list, asked, row, allowed }) => {
    const merged = define(list.slice(0, 2)).merge(define(list.slice(2)));
    expect(merged.can(asked[0], asked[1], row, asked[2])).toBe(allowed);
  });
});

test('decimal strings are ordered exactly, at any length', () => {
  const units = fc.bigInt({ min: -(10n ** 40n), max: 10n ** 40n });
  const spell = (value) => {
    const digits = String(value < 0n ? -value : value).padStart(22, '0');
    return `${value < 0n ? '-' : ''}${digits.slice(0, -20)}.${digits.slice(-20)}`;
  };
  fc.assert(
    fc.property(units, fc.oneof(units, fc.bigInt({ min: -1n, max: 1n })), (value, gap) => {
      expect(matches({ a: { $gt: spell(value) } }, { a: spell(value + gap) })).toBe(gap > 0n);
    }),
    SETTINGS,
  );
});
