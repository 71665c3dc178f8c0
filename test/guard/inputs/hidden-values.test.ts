// A response does not depend on a value that the caller may not read.
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { everything, guarded, notFound, run } from '../../support/graphql.js';
import { directory, employee, ME } from './staff.js';

const schema = directory([90, 70, 60, 40]);
const ask = (field, ability = employee) => run(schema, ability, `{ it: ${field} }`);
const me = { id: ME };
const ABOVE = 'where: { salaryAbove: 50 }';

describe('a guarded filter on the returned rows', () => {
  it.each([
    [`list(${ABOVE}) { id }`, [me]],
    ['list(where: { AND: [{ _or: [{ not: { salaryAbove: 65 } }] }] }) { id }', [me]],
    ['list(where: { pay: { gt: 50 } }) { id }', [me]],
    ['list(where: { salary: { gt: 50 } }) { id }', [me]],
    ['list(where: { salaryAbove: 50, manager: { id: 1 } }) { id }', [me]],
    ['list(sort: SALARY) { id }', [me]],
    [`paged(${ABOVE}, first: 1) { totalCount nodes { id } }`, { totalCount: 1, nodes: [me] }],
    [`finished(${ABOVE}) { edges { node { id } } }`, { edges: [{ node: me }] }],
    [`one(id: 3, ${ABOVE}) { id }`, me],
    [`one(id: 1, ${ABOVE}) { id }`, null],
    ['count(where: { selfId: 3, not: { salaryAbove: 65 } })', 1],
    ['payslip(workerId: 3, withSalary: true)', 1],
    ['earns(workerId: 3, salaryAbove: 50)', 1],
  ])('keeps the permitted ones: %s', async (field, it) => {
    expect(await ask(field)).toEqual({ data: { it } });
  });

  it('is checked on the rows as well as on a parent of their subject', async () => {
    const schema = guarded(
      `input Where { salary: Int @canCan(action: "read") }
       type Employee { id: Int, salary: Int, peers(where: Where): [Employee] }
       type Query { me: Employee }`,
      { Query: { me: () => ({ ...me, peers: [{ id: 1 }, me] }) } },
    );
    expect(
      await run(
        schema,
        employee,
        '{ me { all: peers { id } peers(where: { salary: 1 }) { id } } }',
      ),
    ).toEqual({ data: { me: { all: [{ id: 1 }, me], peers: [me] } } });
  });

  it('tells no handler of a single denied row', async () => {
    const onUnauthorized = vi.fn(() => ({ id: 0 }));
    const schema = directory([90, 70, 60, 40], undefined, { onUnauthorized });
    expect(await run(schema, employee, `{ one(id: 1, ${ABOVE}) { id } }`)).toEqual({
      data: { one: null },
    });
    expect(onUnauthorized).not.toHaveBeenCalled();
  });
});

describe('any other guarded filter', () => {
  const INDIRECT = 'may be about records that are not checked';

  it.each([
    ['list(where: { manager: { salaryAbove: 50 } }) { id }', INDIRECT],
    ['list(where: { salaryAbove: 0, not: { manager: { salary: { gt: 50 } } } }) { id }', INDIRECT],
    ['list(manager: { salaryAbove: 50 }) { id }', INDIRECT],
    ['list(where: { managerSalaryAbove: 50 }) { id }', INDIRECT],
    ['list(sort: MANAGER_SALARY) { id }', INDIRECT],
    [`count(nearId: 3, ${ABOVE})`, INDIRECT],
    ['tally(nearId: 3, salaryAbove: 50)', INDIRECT],
    ['nearest(nearId: 3, salaryAbove: 50) { id }', 'may pick one of the others'],
    ['count(where: { _or: [{ selfId: 3 }, { salaryAbove: 50 }] })', INDIRECT],
    ['count(where: { selfId: 3, manager: { salaryAbove: 50 } })', INDIRECT],
    [`list(${ABOVE}, limit: 2) { id }`, 'towards its limit'],
    ['list(sort: SALARY, paging: { limit: 2 }) { id }', 'towards its limit'],
    ['near(nearId: 3, salaryAbove: 50, limit: 2) { id }', 'towards its limit'],
    [`finished(${ABOVE}, first: 2) { nodes { id } }`, 'towards its limit'],
    [`finished(${ABOVE}) { totalCount }`, 'counts and cursors'],
    [`finished(${ABOVE}) { ... on Page { edges { node: cursor } } }`, 'counts and cursors'],
    [`slots(${ABOVE}) { id }`, 'positions'],
    [`groups(${ABOVE}) { id }`, 'positions'],
    ['one(sort: SALARY) { id }', 'may pick one of the others'],
    ['one(manager: { id: 1 }, sort: SALARY) { id }', 'may pick one of the others'],
    ['list(where: { selfId: 3, managerSalaryAbove: 50 }) { id }', INDIRECT],
  ])('must hold for every record: %s', async (field, reason) => {
    const message = expect.stringMatching(
      `^Not authorized to read Employee.salary. .*${reason}.* add manual: true`,
    );
    expect(await ask(field)).toEqual({
      data: { it: null },
      errors: [{ message, path: ['it'], extensions: { code: 'FORBIDDEN' } }],
    });
    expect(await ask(field, everything)).toEqual({ data: { it: expect.anything() } });
  });

  it.each(['options: { page: { size: 1 } }', 'limit: "1"'])('is limited by %s', async (limit) => {
    const schema = guarded(
      `type Employee { id: Int }
       input Page { size: Int }
       input Options { page: Page }
       type Query {
         list(above: Int @canCan(action: "read", subject: "Employee", attribute: "salary"), options: Options, limit: ID): [Employee]
       }`,
      { Query: { list: () => [{ id: 1 }, me] } },
    );
    expect(await run(schema, employee, '{ list(above: 1) { id } }')).toEqual({
      data: { list: [me] },
    });
    expect(await run(schema, employee, `{ list(above: 1, ${limit}) { id } }`)).toMatchObject({
      data: { list: null },
      errors: [{ message: expect.stringContaining('towards its limit') }],
    });
  });

  it('is left to the resolver by manual: true', async () => {
    const schema = guarded(
      `type Employee { id: Int }
       input Where { manager: Where, salary: Int @canCan(action: "read", subject: "Employee", manual: true) }
       type Query { list(where: Where, limit: Int): [Employee] }`,
      { Query: { list: () => [{ id: 1 }, me] } },
    );
    expect(
      await run(schema, employee, '{ list(where: { manager: { salary: 1 } }, limit: 1) { id } }'),
    ).toEqual({ data: { list: [me] } });
  });
});

describe('a lookup by an attribute', () => {
  it.each(['byEmail', 'byLogin', 'byField'])(
    'finds nothing where that is hidden: %s',
    async (field) => {
      expect(await ask(`${field}(email: "me") { id }`)).toEqual({ data: { it: me } });
      for (const email of ['a', 'nobody'])
        expect(await ask(`${field}(email: "${email}") { id }`)).toEqual({
          data: { it: null },
          errors: [notFound('Employee', 'it')],
        });
    },
  );

  it('finds a record by a secret where no directive names the attribute', async () => {
    expect(await ask('byToken(email: "a") { id }')).toEqual({ data: { it: { id: 1 } } });
  });
});

it('changing a value that the caller may not read never changes the response', async () => {
  const amount = fc.constantFrom(10, 50, 90);
  const { where } = fc.letrec((tie) => ({
    where: fc
      .uniqueArray(tie('test'), {
        maxLength: 2,
        minLength: 1,
        selector: (test) => test.split(':')[0],
      })
      .map((tests) => `{ ${tests.join()} }`),
    test: fc.oneof(
      { maxDepth: 3 },
      fc
        .tuple(
          fc.constantFrom(
            'salaryAbove: N',
            'salaryAbove: N',
            'pay: { gt: N }',
            'salary: { gt: N }',
            'managerSalaryAbove: N',
          ),
          amount,
        )
        .map(([test, least]) => test.replace('N', least - 5)),
      fc.constantFrom('id: 1', 'id: 3', 'selfId: 3', 'selfId: 1'),
      fc
        .tuple(fc.constantFrom('not', 'manager'), tie('where'))
        .map(([name, inner]) => `${name}: ${inner}`),
      fc
        .tuple(fc.constantFrom('AND', '_or'), tie('where'), tie('where'))
        .map(([name, ...inner]) => `${name}: [${inner.join()}]`),
    ),
  }));
  const PAGES = ['nodes { id }', 'totalCount', 'edges { cursor }', 'pageInfo { hasNextPage }'];
  const shapes = [
    ...['', 'sort: SALARY', 'limit: 1', 'sort: SALARY, paging: { limit: 2 }', 'manager: W'].map(
      (more) => `list(where: W ${more}) { id salary }`,
    ),
    ...['slots(where: W)', 'groups(where: W)', 'one(where: W)', 'one(sort: SALARY, where: W)'].map(
      (field) => `${field} { id }`,
    ),
    ...[1, 3].flatMap((id) => [
      `one(id: ${id}, where: W) { id }`,
      `must(id: ${id}, where: W) { id }`,
    ]),
    ...['paged', 'finished'].flatMap((field) =>
      ['', 'first: 1'].flatMap((more) =>
        PAGES.map((page) => `${field}(where: W ${more}) { ${page} }`),
      ),
    ),
    ...[
      'count(where: W)',
      'tally(nearId: 3, salaryAbove: 45)',
      'nearest(nearId: 3, salaryAbove: 45) { id }',
      'count(nearId: 3, where: W)',
      'near(nearId: 3, salaryAbove: 45, limit: 1) { id }',
    ],
    ...['byEmail', 'byLogin', 'byField'].map((field) => `${field}(email: "a") { id }`),
  ];
  const onUnauthorized = ({ error, kind }) => (kind === 'field' ? null : error);
  const worlds = [{}, { onUnauthorized }].map((options) =>
    [
      [90, 90, 50, 90],
      [10, 10, 50, 10],
      [10, 90, 50, 50],
      [50, 10, 50, 90],
    ].map((salaries, index) =>
      directory(salaries, index % 2 ? ['x', 'y', 'me', 'z'] : undefined, options),
    ),
  );

  let answered = 0;
  const request = fc.tuple(fc.constantFrom(...shapes), where, fc.constantFrom(...worlds));
  for (const [shape, filter, schemas] of fc.sample(request, { seed: 12, numRuns: 300 })) {
    const source = `{ it: ${shape.replaceAll(/\bW\b/g, filter)} }`;
    const [first, ...others] = await Promise.all(
      schemas.map((each) => run(each, employee, source)),
    );
    expect(first, source).toHaveProperty('data');
    for (const other of others) expect(other, source).toEqual(first);
    if (!first.errors && /salary|pay/i.test(filter)) answered++;
  }
  // Refusing everything would pass the above.
  expect(answered).toBeGreaterThan(20);
});
