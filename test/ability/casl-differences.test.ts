// The table in docs/from-shield-and-casl.md.
import { createMongoAbility, subject } from '@casl/ability';
import { expect, test } from 'vitest';
import { matches } from './support.js';

const matchesInCasl = (conditions, record) =>
  createMongoAbility([{ action: 'read', subject: 'Post', conditions }]).can(
    'read',
    subject('Post', { ...record }),
  );

function matchesHere(conditions, record) {
  try {
    return matches(conditions, record);
  } catch (error) {
    if (error instanceof TypeError) return 'throws';
    throw error;
  }
}

const nobody = { author: null };

test.each([
  {
    casl: { score: { $lt: 5 } },
    record: { score: null },
    answers: [true, false],
    kept: { score: { $not: { $gte: 5 } } },
  },
  {
    casl: { 'author.age': { $lt: 5 } },
    here: { author: { age: { $lt: 5 } } },
    record: nobody,
    answers: [true, false],
    kept: { $not: { author: { age: { $gte: 5 } } } },
  },
  {
    casl: { 'author.id': { $ne: 1 } },
    here: { author: { id: { $ne: 1 } } },
    record: nobody,
    answers: [true, false],
    kept: { $not: { author: { id: 1 } } },
  },
  {
    casl: { 'tags.id': { $ne: 1 } },
    here: { tags: { id: { $ne: 1 } } },
    record: { tags: [{ id: 1 }, { id: 2 }] },
    answers: [false, true],
    kept: { $not: { tags: { id: 1 } } },
  },
  {
    casl: { 'tags.a': 1, 'tags.b': 2 },
    here: { tags: { a: 1, b: 2 } },
    record: {
      tags: [
        { a: 1, b: 0 },
        { a: 0, b: 2 },
      ],
    },
    answers: [true, false],
    kept: { $and: [{ tags: { a: 1 } }, { tags: { b: 2 } }] },
  },
  {
    casl: { a: { $exists: true } },
    here: { a: { $ne: null } },
    record: { a: null },
    answers: [true, false],
  },
  { casl: { a: { $ne: 1 } }, record: {}, answers: [true, 'throws'], kept: { a: { $ne: 1 } } },
  {
    casl: { tags: 'a' },
    record: { tags: ['a'] },
    answers: [true, 'throws'],
    kept: { tags: { $has: 'a' } },
  },
  { casl: { name: { $gt: 'a' } }, record: { name: 'b' }, answers: [true, 'throws'] },
  { casl: { code: { $lt: '9' } }, record: { code: '10' }, answers: [true, false] },
  { casl: { id: 7 }, record: { id: '7' }, answers: [false, true] },
  { casl: { open: true }, record: { open: 1 }, answers: [false, true] },
  { casl: { id: [1, 2] }, record: { id: 1 }, answers: [false, true] },
  { casl: { author: { id: 1 } }, record: { author: { id: 1 } }, answers: [false, true] },
])(
  '$casl on $record gives $answers in CASL and here',
  ({ casl, here = casl, record, answers, kept }) => {
    expect([matchesInCasl(casl, record), matchesHere(here, record)]).toEqual(answers);
    if (kept) expect(matches(kept, record, { missingAttributes: 'null' })).toBe(answers[0]);
  },
);
