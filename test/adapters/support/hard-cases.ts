import { TIMES } from './blog.js';

const only = (conditions) => (builder) => builder.can('read', 'Post', conditions);
const allBut = (conditions) => (builder) => {
  builder.can('read', 'Post');
  builder.cannot('read', 'Post', conditions);
};
const isTrue = (flag) => flag === true || flag === 1;

/** Where SQL's own answer differs from can()'s: a name, the rules, and the posts that they permit. */
export const HARD_CASES = [
  ['null under cannot', allBut({ score: 1 }), ({ score }) => score !== 1],
  ['null under $not', only({ score: { $not: { $gte: 1 } } }), ({ score }) => !(score >= 1)],
  ['null in a list', only({ score: [null, 7] }), ({ score }) => score === null || score === 7],
  [
    'null in a list under cannot',
    allBut({ score: [null, 7] }),
    ({ score }) => score !== null && score !== 7,
  ],
  ['an empty list', only({ score: [] }), () => false],
  ['an empty list under cannot', allBut({ score: [] }), () => true],
  ['no rules', () => {}, () => false],
  [
    'a can after a cannot',
    (builder) => {
      allBut({ score: { $gte: 1 } })(builder);
      only({ score: 7 })(builder);
    },
    ({ score }) => score === 7 || !(score >= 1),
  ],
  [
    'a can before a cannot',
    (builder) => {
      only({ score: 7 })(builder);
      allBut({ score: { $gte: 1 } })(builder);
    },
    ({ score }) => !(score >= 1),
  ],
  [
    'cannot across a to-many relation',
    allBut({ tags: { weight: 1 } }),
    ({ tags }) => tags.every(({ weight }) => weight !== 1),
  ],
  [
    'several related rows that match',
    only({ tags: { weight: [0, 1, 2] } }),
    ({ tags }) => tags.some(({ weight }) => weight !== null),
  ],
  [
    'a self-relation',
    only({ author: { manager: { teamId: [1, 2] } } }),
    ({ author }) => [1, 2].includes(author?.manager?.teamId),
  ],
  [
    'a join table',
    allBut({ labels: { id: [1, 2] } }),
    ({ labels }) => labels.every(({ id }) => id > 2),
  ],
  [
    'a date',
    only({ publishedAt: new Date(TIMES[1]) }),
    ({ publishedAt }) => new Date(publishedAt).toISOString() === TIMES[1],
  ],
  [
    'a bigint that no number holds',
    only({ views: 9007199254740993n }),
    ({ views }) => String(views) === '9007199254740993',
  ],
  ['a boolean as 1', only({ published: 1 }), ({ published }) => isTrue(published)],
  ['a boolean under cannot', allBut({ published: true }), ({ published }) => !isTrue(published)],
  ['letter case and trailing spaces', only({ title: 'a' }), ({ title }) => title === 'a'],
  ['the same under cannot', allBut({ title: ['A', 'b '] }), ({ title }) => title !== 'A'],
];
