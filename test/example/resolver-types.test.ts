import { expect, test } from 'vitest';
import { compile } from '../types/compile.js';

const selecting = (field, table) => `
  import type { QueryResolvers } from '../../example-server/generated/resolvers.js';
  const Query: QueryResolvers = { ${field}: (_, __, { db }) => db.selectFrom('${table}').selectAll() };`;

const cases = ['companies', 'jobPostings'].map((field) => ({
  field,
  right: selecting(field, field),
  wrong: selecting(field, field === 'companies' ? 'jobPostings' : 'companies'),
}));
const errorsOf = compile(cases.flatMap(({ right, wrong }) => [right, wrong]));

test.each(cases)('$field may return a query for its own rows only', ({ right, wrong }) => {
  expect(errorsOf(right)).toEqual([]);
  expect(errorsOf(wrong)).toEqual([
    expect.stringMatching(/returned by 'execute\(\)' are incompatible/),
  ]);
});
