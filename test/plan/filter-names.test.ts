// Which records a guarded input is taken to be about, by its name and the names on the way to it.
import { describe, expect, it } from 'vitest';
import { forbidden, notFound, only } from '../support/graphql.js';
import { each, INDIRECT, LOADS, me, other, SALARY, serve, words } from './filtering.js';

const LOGICAL = words('AND _or not nor xor any all none one anyOf all_of noneOf oneOf');
const FILTERS = words(`where filter filters filterBy condition conditions criteria
  order orders order_by ordering sort sorts sortBy sorting`);
const WRAPPERS = words('input options params args query search');
const OPERATORS = words(`eq neq ne gt gte lt lte in nin is isNull equals equalTo greater greaterThan
  lessThanOrEqual like ilike contains startsWith endsWith between min max from to above below
  before after notIn _not_like`);

describe('a filter within another', () => {
  const OTHERS = words('boss mentor notes whereabouts teamFilter searcher lastQuery');
  const { expectAnswer, expectRefusal } = serve(
    'it(where: Where): [Employee]',
    `input Where { above: Int ${SALARY}, ${each([...LOGICAL, ...FILTERS, ...WRAPPERS, ...OTHERS], 'Where')} }`,
  );

  it.each([...LOGICAL, ...FILTERS, ...WRAPPERS])('is about the rows under %s', (name) =>
    expectAnswer(`it(where: { ${name}: { above: 1 } }) { id }`, [me]),
  );

  it.each(OTHERS)('is about other records under %s', (name) =>
    expectRefusal(`it(where: { ${name}: { above: 1 } }) { id }`, INDIRECT),
  );

  it.each([
    '{ above: 1, boss: { above: 1 } }',
    '{ boss: { not: { above: 1 } } }',
    '{ not: { boss: { above: 1 } } }',
  ])('is not settled by the rows if any use is about others: %s', (where) =>
    expectRefusal(`it(where: ${where}) { id }`, INDIRECT),
  );
});

describe("a column's own filter", () => {
  const OTHERS = words('total topmost margin');
  const { expectAnswer, expectRefusal } = serve(
    'it(where: Where): [Employee]',
    `input Compare { ${each([...OPERATORS, ...OTHERS], `Int ${SALARY}`)} }
     input Where { ${each(words('pay salary bonus manager'), 'Compare')}, boss: Where, teamPay: Where }`,
  );

  it.each(OPERATORS)('is about the rows with the operator %s', (name) =>
    expectAnswer(`it(where: { pay: { ${name}: 1 } }) { id }`, [me]),
  );

  it('needs no known operator under the name of the guarded attribute', () =>
    expectAnswer('it(where: { salary: { total: 1 } }) { id }', [me]));

  it.each([
    ...OTHERS.map((name) => `pay: { ${name}: 1 }`),
    'bonus: { gt: 1 }',
    'manager: { gt: 1 }',
    'boss: { salary: { gt: 1 } }',
    'teamPay: { pay: { gt: 1 } }',
  ])('is not seen in %s', (where) => expectRefusal(`it(where: { ${where} }) { id }`, INDIRECT));

  it('is not seen in a relation, even if that is the guarded attribute', () =>
    serve(
      'it(where: Where): [Person]',
      `type Person @canCan(action: "read", subject: "Employee") { id: Int, salary: Team }
       input Where { salary: Pay }`,
    ).expectRefusal('it(where: { salary: { above: 1 } }) { id }', INDIRECT));
});

describe('an argument that holds a filter', () => {
  const WHERE = `input Where { above: Int ${SALARY}, not: Where, mentor: Where, size: Int }`;
  const send = (name) => `it(${name}: { above: 1 }) { id }`;

  it.each([
    ['staff', 'staff: Where'],
    ['staff', 'staff: Where, where: Pay'],
    ['staff', 'staff: Where, others: Where'],
    ['where', 'where: Where, filter: Where'],
    ['notable', 'notable: Where'],
    ['sized', 'sized: Where'],
  ])('%s is about the rows in (%s)', (name, args) =>
    serve(`it(${args}): [Employee]`, WHERE).expectAnswer(send(name), [me]),
  );

  it.each([
    ['manager', 'manager: Pay'],
    ['by_team_where', 'by_team_where: Pay'],
    ['mentorWhere', 'mentorWhere: Where'],
    ['staff', 'staff: Where, where: Where, limit: Int'],
  ])('%s is about other records in (%s)', (name, args) =>
    serve(`it(${args}): [Employee]`, WHERE).expectRefusal(send(name), INDIRECT),
  );

  it("is compared with the relations of a connection's nodes", async () => {
    const { expectAnswer, expectRefusal } = serve('it(staff: Pay, manager: Pay): Page');
    await expectAnswer('it(staff: { above: 1 }) { nodes { id } }', { nodes: [me] });
    await expectRefusal('it(manager: { above: 1 }) { nodes { id } }', INDIRECT);
  });
});

describe('a name that starts with a relation', () => {
  const { expectAnswer, expectRefusal } = serve(
    `it(${each(words('managerSalaryAbove manager_pay managerId managerial teamPay managerOfPay mangoesPay'), `Int ${SALARY}`)},
        ${each(words('sort manager managerPay'), 'Sort')}): [Employee]`,
    `enum Sort { NAME, ${words('SALARY_ASC MANAGER_SALARY_ASC TOP').join(` ${SALARY}, `)} ${SALARY} }`,
  );

  it.each([
    'managerSalaryAbove: 1',
    'manager_pay: 1',
    'sort: MANAGER_SALARY_ASC',
    'manager: SALARY_ASC',
    'managerPay: TOP',
  ])('and goes on with a column is about that relation: %s', (args) =>
    expectRefusal(`it(${args}) { id }`, INDIRECT),
  );

  it.each([
    'managerId: 1',
    'managerial: 1',
    'managerOfPay: 1',
    'mangoesPay: 1',
    'teamPay: 1',
    'sort: SALARY_ASC',
  ])('is otherwise about the rows: %s', (args) => expectAnswer(`it(${args}) { id }`, [me]));

  it('counts the guarded attribute as a column, though the type has no such field', () =>
    serve(
      `it(bossSalary: Int ${SALARY}): [Person]`,
      'type Person @canCan(action: "read", subject: "Employee") { id: Int, boss: Person }',
    ).expectRefusal('it(bossSalary: 1) { id }', INDIRECT));

  it('asks nothing for a value that is not guarded', () =>
    expectAnswer('it(manager: NAME) { id }', [other, me]));
});

describe('beside a key that loads its subject', () => {
  const COMPARING = words('salaryAbove min_salary salaryNotIn');
  const PLAIN = words('withSalary salary above salaryTotal');
  const { ask, expectAnswer, expectRefusal } = serve(
    `it(nearId: Int ${LOADS}, ${each([...COMPARING, ...PLAIN], `Int ${SALARY}`)},
        ${each(['where', 'extras'], 'Pay')}, ${each(['sortBy', 'show'], 'Sort')}, filter: Int ${SALARY},
        staff: Logical, tree: Tree, either: Either,
        salaryTo: Int @canCan(action: "read", subject: "Employee", attribute: "salary") @canCan(action: "read", subject: "Employee", attribute: "id")
        idTo: Int @canCan(action: "move", subject: "Employee", attribute: "id")
        max: Int @canCan(action: "read", subject: "Employee", attribute: null)): Int`,
    `enum Sort { SALARY ${SALARY} }
     input Logical { above: Int ${SALARY}, _or: [Logical!] }
     input Tree { above: Int ${SALARY}, next: Tree }
     input Either { above: Int ${SALARY}, or: Int }`,
    1,
  );

  it.each([
    ...COMPARING.map((name) => `${name}: 1`),
    'salaryTo: 1',
    'where: { above: 1 }',
    'staff: { above: 1 }',
    'sortBy: SALARY',
  ])('a filter is not settled by that record: %s', (args) =>
    expectRefusal(`it(nearId: 3, ${args})`, INDIRECT),
  );

  it.each([
    ...PLAIN.map((name) => `${name}: 1`),
    'filter: 1',
    'extras: { above: 1 }',
    'tree: { above: 1 }',
    'either: { above: 1 }',
    'show: SALARY',
  ])('any other input is: %s', async (args) => {
    await expectAnswer(`it(nearId: 3, ${args})`, 1);
    expect((await ask(`it(nearId: 1, ${args})`)).errors).toEqual([
      forbidden('read Employee.salary', 'it'),
    ]);
  });

  it.each(['idTo', 'max'])('%s is no filter, because it reads no attribute', async (name) => {
    const self = only(['read', 'move'], 'Employee', me);
    expect(await ask(`it(nearId: 3, ${name}: 1)`, self)).toEqual({ data: { it: 1 } });
    expect((await ask(`it(nearId: 1, ${name}: 1)`, self)).errors).toEqual([
      notFound('Employee', 'it'),
    ]);
  });
});
