// The arguments beside a guarded filter that make a response depend on the rows dropped from it.
import { describe, it } from 'vitest';
import { each, LIMIT, me, ONE, other, POSITIONS, SALARY, serve, words } from './filtering.js';

const ABOVE = `above: Int ${SALARY}`;
const COUNTS = words(`first last limit take skip offset page perPage page_size pageNumber pageIndex
  maxResults maxItems maxCount`);
const VAGUE = words('top max count size start n num');
const CURSORS = words('cursor distinct distinctOn pageToken');
const OTHERS = words('firstYear speedLimit topic year cursors precursor after before');

describe('a list that the resolver has made', () => {
  const NAMES = [...COUNTS, ...VAGUE, ...CURSORS, ...OTHERS];
  const { expectAnswer, expectRefusal } = serve(
    `it(${ABOVE}, ${each(NAMES, 'Any')}, ${each(words('where options'), 'Any')}): [Employee]`,
    'scalar Any',
  );
  const send = (args) => `it(above: 1, ${args}) { id }`;

  it.each([
    ...[...COUNTS, ...VAGUE].map((name) => `${name}: 2`),
    ...CURSORS.map((name) => `${name}: "x"`),
    'limit: 0',
    'limit: "2"',
    'skip: "2"',
    'distinct: ["x"]',
    'year: 1, limit: 2',
    'where: { limit: 2 }',
    'options: { size: 2 }',
    'options: { page: { size: 2 } }',
    'options: { paging: { size: 2 } }',
    'options: { _pagination: { size: 2 } }',
  ])('is cut by %s', (args) => expectRefusal(send(args), LIMIT));

  it.each([
    ...OTHERS.map((name) => `${name}: 2`),
    'skip: 0',
    'offset: "0"',
    'limit: null',
    'cursor: null',
    'distinct: []',
    'first: "Ann"',
    'top: true',
    'where: { size: 2 }',
    'where: { team: { limit: 2 } }',
    'where: { homepage: { size: 2 } }',
  ])('is whole with %s', (args) => expectAnswer(send(args), [me]));

  it('may be cut where no guarded filter is used', () =>
    expectAnswer('it(limit: 2) { id }', [other, me]));
});

describe('a connection', () => {
  const field = `it(${ABOVE}, ${each(words('first last limit firstYear'), 'Int')},
    ${each(words('after before afterDate hereafter'), 'String')}, paging: Paging): Page`;
  const PAGING = 'input Paging { first: Int }';
  const send = (args) => `it(above: 1, ${args}) { nodes { id } }`;

  describe('of all the rows', () => {
    const { expectAnswer, expectRefusal } = serve(field, PAGING, [other, me, other]);

    it.each(['first: 1', 'last: 1'])('is paged after the denied ones are dropped: %s', (args) =>
      expectAnswer(send(args), { nodes: [me] }),
    );

    it.each(['limit: 1', 'paging: { first: 1 }'])('is cut by the resolver with %s', (args) =>
      expectRefusal(send(args), LIMIT),
    );
  });

  describe('that the resolver has finished', () => {
    const nodes = [other, me];
    const { expectAnswer, expectRefusal } = serve(field, PAGING, {
      nodes,
      edges: nodes.map((node) => ({ node })),
    });

    it.each(['first: 1', 'last: 1', 'after: "x"', 'before: "x"'])('is cut by %s', (args) =>
      expectRefusal(send(args), LIMIT),
    );

    it.each(['after: null', 'afterDate: "x"', 'hereafter: "x"'])('is whole with %s', (args) =>
      expectAnswer(send(args), { nodes: [me] }),
    );
  });
});

describe('one object', () => {
  const KEYS = words('id uuid guid key slug handle login username email token code employee_id');
  const OTHERS = words('name teamId idea valid');
  const field = `it(${ABOVE}, ${each([...KEYS, ...OTHERS, 'where', 'input', 'manager'], 'Any')}): Employee`;
  const [mine, theirs] = [me, other].map((row) => serve(field, 'scalar Any', row));
  const send = (args) => `it(above: 1, ${args}) { id }`;

  it.each([
    ...KEYS.map((name) => `${name}: 1`),
    'name: 1, id: 1',
    'where: { id: 1 }',
    'input: { slug: "a" }',
  ])('is the only one that %s could name', async (args) => {
    await mine.expectAnswer(send(args), me);
    await theirs.expectAnswer(send(args), null);
  });

  it.each([
    ...OTHERS.map((name) => `${name}: 1`),
    'id: null',
    'id: [1, 3]',
    'id: { gt: 0 }',
    'manager: { id: 1 }',
    'where: { manager: { id: 1 } }',
  ])('is picked from several by %s', (args) => mine.expectRefusal(send(args), ONE));
});

it.each([
  ['[Employee] @canCan(scope: false)', [other, me], 'id'],
  ['[[Employee]]', [[other], [me]], 'id'],
  ['[Page]', [{ nodes: [me], edges: [] }], 'nodes { id }'],
])('the positions in %s would show which rows match', (type, value, selection) =>
  serve(`it(${ABOVE}): ${type}`, '', value).expectRefusal(
    `it(above: 1) { ${selection} }`,
    POSITIONS,
  ),
);
