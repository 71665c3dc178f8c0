// What a field with a guarded filter may return, and which records settle the filter's check.
import { parse, subscribe } from 'graphql';
import { kyselySource } from 'graphql-cancan/kysely';
import { afterAll, describe, expect, it, vi } from 'vitest';
import {
  FINISHED,
  INDIRECT,
  LIMIT,
  LOADS,
  me,
  ONE,
  other,
  SALARY,
  serve,
} from '../../plan/filtering.js';
import { engines } from '../../support/databases.js';
import { allBut, forbidden, guarded, plain } from '../../support/graphql.js';
import { employee } from './staff.js';

const ABOVE = `above: Int ${SALARY}`;
const DENIED = { data: { it: null }, errors: [forbidden('read Employee.salary', 'it')] };

describe('a filter that no result could settle', () => {
  it.each([
    [`it(${ABOVE}, limit: Int): [Employee]`, 'it(above: 1, limit: 1) { id }'],
    [`it(${ABOVE}): Employee`, 'it(above: 1) { id }'],
  ])('is refused before the resolver: %s', async (field, request) => {
    const { ask, resolve } = serve(field);
    expect((await ask(request)).errors).toHaveLength(1);
    expect(resolve).not.toHaveBeenCalled();
  });

  it('is a plain denial for a caller who may read no salary', async () => {
    const { ask } = serve('it(manager: Pay): [Employee]');
    const ability = allBut('read', 'Employee', 'salary');
    expect(await ask('it(manager: { above: 1 }) { id }', ability)).toEqual(DENIED);
  });

  it('is refused for each of its checks', async () => {
    const { expectRefusal } = serve(
      `it(named: Int @canCan(action: "read", subject: "Employee"), ${ABOVE}, limit: Int): [Employee]`,
    );
    await expectRefusal('it(named: 1, above: 1, limit: 1) { id }', LIMIT);
  });

  it('is left to the resolver by manual: true, and the rows are still checked', () =>
    serve(
      `it(salary: Int @canCan(action: "read", subject: "Employee", manual: true), limit: Int): [Employee]`,
    ).expectAnswer('it(salary: 1, limit: 1) { id }', [me]));

  it('is let through where its subject only reports', () =>
    serve(`it(${ABOVE}, limit: Int): [Employee]`, '', undefined, {
      reportOnly: ['Employee'],
      onDecision() {},
    }).expectAnswer('it(above: 1, limit: 1) { id }', [other, me]));
});

describe('a connection', () => {
  const nodes = [other, me];
  const edges = nodes.map((node) => ({ node, cursor: 'x' }));
  const field = `it(${ABOVE}): Page`;
  const finished = serve(field, '', { nodes, edges, totalCount: 2 });

  it('of all the rows counts the permitted ones', () =>
    serve(field).expectAnswer('it(above: 1) { totalCount }', { totalCount: 1 }));

  it('that is finished gives its permitted nodes', () =>
    finished.expectAnswer('it(above: 1) { __typename nodes { id } edges { node { id } } }', {
      __typename: 'Page',
      nodes: [me],
      edges: [{ node: me }],
    }));

  it.each([
    'totalCount',
    'nodes { id } totalCount',
    'nodes: totalCount',
    'nodesCount',
    'subnodes',
    'edges { cursor node { id } }',
    '... on Page { edges { ... on Edge { cursor } } }',
  ])('that is finished does not give %s', (selection) =>
    finished.expectRefusal(`it(above: 1) { ${selection} }`, FINISHED),
  );

  it('is finished if it has edges, though it can be iterated', () =>
    serve(field, '', Object.assign([...nodes], { edges, totalCount: 2 })).expectRefusal(
      'it(above: 1) { totalCount }',
      FINISHED,
    ));

  it('with the filter on its edges gives their nodes and not their cursors', async () => {
    const { ask } = serve('it: Feed', `type Feed { edges(${ABOVE}): [Edge] }`, { edges });
    expect(await ask('it { edges(above: 1) { node { id } } }')).toEqual({
      data: { it: { edges: [{ node: me }] } },
    });
    expect(await ask('it { edges(above: 1) { cursor } }')).toMatchObject({
      data: { it: { edges: null } },
      errors: [{ message: expect.stringContaining(FINISHED) }],
    });
  });
});

describe('a subject with a source', async () => {
  const { db, client, close } = await engines.find(({ name }) => name === 'SQLite').open();
  afterAll(close);
  client.exec('create table staff (id integer primary key); insert into staff values (1), (3)');
  const options = { sources: { Employee: kyselySource(db, { table: 'staff' }) } };
  const first = () => db.selectFrom('staff').selectAll().orderBy('id').limit(1);
  const PERSON = 'type Person @canCan(action: "read", subject: "Employee") { id: Int }';

  it.each([
    ['[Employee]', 'id', [me]],
    ['[Person]', 'id', [me]],
    ['Employee', 'id', me],
    ['Page', 'totalCount nodes { id }', { totalCount: 1, nodes: [me] }],
  ])('has a query for %s narrowed ahead of its limit', (type, selection, answer) =>
    serve(`it(${ABOVE}, limit: Int): ${type}`, PERSON, first, options).expectAnswer(
      `it(above: 1, limit: 1) { ${selection} }`,
      answer,
    ),
  );

  it.each([
    ['[Employee]', () => first().execute(), LIMIT],
    ['Employee', () => first().executeTakeFirst(), ONE],
  ])('is refused where the resolver has run the query for %s', (type, resolve, reason) =>
    serve(`it(${ABOVE}, limit: Int): ${type}`, '', resolve, options).expectRefusal(
      'it(above: 1, limit: 1) { id }',
      reason,
    ),
  );

  it('leaves no rejection unhandled among the rows that it refuses', async () => {
    const rows = () => [Promise.reject(new Error('Lost'))];
    const { ask } = serve(`it(${ABOVE}, limit: Int): [Employee]`, '', rows, options);
    expect((await ask('it(above: 1, limit: 1) { id }')).errors).toMatchObject([
      { message: expect.stringContaining(LIMIT) },
    ]);
  });
});

describe('one denied row', () => {
  it('looks like no row, and no handler hears of it', async () => {
    const onUnauthorized = vi.fn(() => ({ id: 0 }));
    const { expectAnswer } = serve(`it(id: Int, ${ABOVE}): Employee`, '', other, {
      onUnauthorized,
    });
    await expectAnswer('it(id: 1, above: 1) { id }', null);
    expect(onUnauthorized).not.toHaveBeenCalled();
  });

  it('is an ordinary denial where the filter hides nothing from the caller', async () => {
    const { ask } = serve(
      `it(id: Int, above: Int @canCan(action: "audit", subject: "Employee")): Employee`,
      '',
      other,
      { onUnauthorized: ({ error }) => error },
    );
    expect(await ask('it(id: 1, above: 1) { id }', allBut('read', 'Employee', other))).toEqual({
      data: { it: null },
      errors: [forbidden('read Employee', 'it')],
    });
  });

  it('is left out of a subscription, which needs no key', async () => {
    async function* events() {
      yield* [{ it: other }, { it: me }];
    }
    const schema = guarded(
      `type Employee { id: Int } type Query { it: Int } type Subscription { it(${ABOVE}): Employee }`,
      { Subscription: { it: { subscribe: events } } },
    );
    const document = parse('subscription { it(above: 1) { id } }');
    const received = [];
    for await (const each of await subscribe({
      schema,
      document,
      contextValue: { ability: employee },
    }))
      received.push(plain(each));
    expect(received).toEqual([{ data: { it: me } }]);
  });
});

describe('beside a loaded record', () => {
  const NEAR = `nearId: Int ${LOADS}`;

  it('an input that is no filter is settled by it, if one object is returned', async () => {
    const { ask, expectAnswer } = serve(`it(${NEAR}, ${ABOVE}): Employee`, '', me);
    await expectAnswer('it(nearId: 3, above: 1) { id }', me);
    expect(await ask('it(nearId: 1, above: 1) { id }')).toEqual(DENIED);
  });

  it.each([
    ['[Employee]', 'id'],
    ['Page', 'nodes { id }'],
  ])('any input is taken for a filter on %s', (type, selection) =>
    serve(`it(${NEAR}, ${ABOVE}, limit: Int): ${type}`).expectRefusal(
      `it(nearId: 3, above: 1, limit: 1) { ${selection} }`,
      LIMIT,
    ),
  );

  it('its check is not made on results of another subject', () =>
    serve(`it(${NEAR}, ${ABOVE}): [Team]`).expectAnswer('it(nearId: 3, above: 1) { id }', [
      other,
      me,
    ]));

  describe('an input with no subject', () => {
    const args = `${NEAR}, where: Where, detail: Int @canCan(action: "read", attribute: "salary")`;
    const WHERE = 'input Where { salary: Int @canCan(action: "read"), manager: Where }';

    it('is checked on it, and not on the rows', () =>
      serve(`it(${args}): [Employee]`, WHERE).expectAnswer('it(nearId: 3, detail: 1) { id }', [
        other,
        me,
      ]));

    it('is checked on the rows too in a filter', async () => {
      const { ask, expectAnswer } = serve(`it(${args}): [Employee]`, WHERE);
      await expectAnswer('it(nearId: 3, where: { salary: 1 }) { id }', [me]);
      await expectAnswer('it(nearId: 3, where: { salary: 1 }, detail: 1) { id }', [me]);
      expect(await ask('it(nearId: 1, where: { salary: 1 }) { id }')).toEqual(DENIED);
    });

    it('is settled by it where there are no rows, but not through a relation', async () => {
      const { ask, expectAnswer, expectRefusal } = serve(`it(${args}): Int`, WHERE, 1);
      await expectAnswer('it(nearId: 3, where: { salary: 1 })', 1);
      expect(await ask('it(nearId: 1, where: { salary: 1 })')).toEqual(DENIED);
      await expectRefusal('it(nearId: 3, where: { manager: { salary: 1 } })', INDIRECT);
      await expectRefusal('it(where: { salary: 1 })', '');
    });
  });
});

describe('a filter that has the key of a loaded record', () => {
  const { ask, expectAnswer, expectRefusal } = serve(
    'it(where: Where): Int',
    `input Where {
       selfId: Int ${LOADS}, ${ABOVE}, managerSalary: Int ${SALARY}
       not: Where, or: [Where!], manager: Where
     }`,
    1,
  );

  it.each(['above: 1', 'not: { above: 1 }', 'or: [{ not: { above: 1 } }]'])(
    'is about that record alone: %s',
    async (test) => {
      await expectAnswer(`it(where: { selfId: 3, ${test} })`, 1);
      expect(await ask(`it(where: { selfId: 1, ${test} })`)).toEqual(DENIED);
    },
  );

  it.each([
    'selfId: 3, manager: { above: 1 }',
    'selfId: 3, managerSalary: 1',
    'or: [{ selfId: 3 }, { above: 1 }]',
    'or: [{ selfId: 3, above: 1 }, { above: 1 }]',
    'not: { selfId: 3 }, above: 1',
  ])('is about others too: %s', (where) => expectRefusal(`it(where: { ${where} })`, INDIRECT));

  it('names no record with a null key', () =>
    expectRefusal('it(where: { selfId: null, above: 1 })', ''));
});

describe('a filter with no subject, under a parent', () => {
  const { ask } = serve(
    'it(id: Int): Employee',
    `input Where { salary: Int @canCan(action: "read"), email: Int @canCan(action: "read") }
     input Show { salary: Int @canCan(action: "read") }
     input Wrapper { where: Show }
     extend type Employee {
       peers(where: Where, show: Show, input: Wrapper): [Employee]
       teams(where: Where): [Team]
     }`,
    (_, { id }) => ({ id, peers: [other, me], teams: [other, me] }),
  );

  it.each([
    ['peers(where: { salary: 1 })', [me]],
    ['peers(show: { salary: 1 }, input: { where: { salary: 1 } })', [me]],
    ['peers(show: { salary: 1 })', [other, me]],
    ['peers(where: { email: 1 })', [other, me]],
    ['teams(where: { salary: 1 })', [other, me]],
  ])('is checked on it, and on rows that have that column: %s', async (field, rows) => {
    expect(await ask(`it(id: 3) { rows: ${field} { id } }`)).toEqual({ data: { it: { rows } } });
    expect((await ask(`it(id: 1) { rows: ${field} { id } }`)).data).toEqual({ it: { rows: null } });
  });
});
