import { execSync } from 'node:child_process';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { engines } from '../support/databases.js';
import { startExample } from './server.js';

const ROLES = ['guest', 'employee', 'manager', 'admin'];
const postgres = engines.find(({ name }) => name === 'PostgreSQL');

const failure = (field, code, message) => ({
  data: { [field]: null },
  errors: [{ message, path: [field], locations: [expect.anything()], extensions: { code } }],
});

/** The role's schema has no such field. */
const hidden = (field, type) => ({
  errors: [
    {
      message: `Cannot query field "${field}" on type "${type}".`,
      locations: [expect.anything()],
      extensions: { code: 'GRAPHQL_VALIDATION_FAILED' },
    },
  ],
});

// Within one database the tests run in order: reads first, then the writes that change the seed.
describe.each(['PGlite', ...(postgres ? ['PostgreSQL'] : [])])('the example on %s', (engine) => {
  let database, example;
  beforeAll(async () => {
    database = engine === 'PostgreSQL' ? await postgres.open() : undefined;
    example = await startExample(database?.url);
  });
  afterAll(async () => {
    await example?.stop();
    await database?.close();
  });

  /** Each role's answer. Roles ask in turn, the least privileged first. */
  async function byRole(ask) {
    const answers = {};
    for (const role of ROLES) answers[role] = await ask(role);
    return answers;
  }
  const askEach = (query) => byRole((role) => example.ask(role, query));

  test('prints a loopback URL and a curl line that works', () => {
    expect(example.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/graphql$/);
    const curl = /^curl .*/m.exec(example.banner)[0];
    const { data } = JSON.parse(execSync(`${curl} --silent --noproxy 127.0.0.1`).toString());
    expect(data.companies[0].employees).toEqual([
      { name: 'Acme engineer', salary: 70000 },
      { name: 'Acme manager', salary: null },
    ]);
  });

  test('serves GraphiQL with its scripts inline and a tab for each role', async () => {
    const response = await example.request(null, '/graphql', { headers: { accept: 'text/html' } });
    const page = await response.text();
    expect(/<(script|link)[^>]* (src|href)="(https?:)?\/\//.exec(page)?.[0]).toBeUndefined();
    expect(ROLES.filter((role) => page.includes(`Bearer demo-${role}`))).toEqual(ROLES);
  });

  test('lists are scoped, and salaries obey attribute rules', async () => {
    const companies = (acme, globex) => ({
      data: {
        companies: [
          { name: 'Acme', employees: acme },
          { name: 'Globex', employees: globex },
        ],
      },
    });
    const engineer = { id: 'acme-engineer', salary: 70000 };
    const manager = { id: 'acme-manager', salary: 90000 };

    expect(await askEach('{ companies { name employees { id salary } } }')).toEqual({
      guest: hidden('employees', 'Company'),
      employee: companies([engineer, { ...manager, salary: null }], []),
      manager: companies([engineer, manager], []),
      admin: companies([engineer, manager], [{ id: 'globex-chemist', salary: 80000 }]),
    });
  });

  test.each([null, 'nobody', 'constructor'])('the token %s makes a guest', async (role) => {
    expect(await example.ask(role, '{ jobPostings { totalCount } }')).toEqual({
      data: { jobPostings: { totalCount: 2 } },
    });
  });

  test('pages are full, and count only what the role may read', async () => {
    const page = (totalCount, hasNextPage, ...ids) => ({
      data: {
        jobPostings: {
          totalCount,
          pageInfo: { hasNextPage },
          edges: ids.map((id) => ({ node: { id } })),
        },
      },
    });
    const fields = '{ totalCount pageInfo { hasNextPage } edges { node { id } } }';

    expect(await askEach(`{ jobPostings(first: 2) ${fields} }`)).toEqual({
      guest: page(2, false, 'designer', 'pilot'),
      employee: page(3, true, 'designer', 'director'),
      manager: page(3, true, 'designer', 'director'),
      admin: page(4, true, 'analyst', 'designer'),
    });

    const first = await example.ask(
      'employee',
      '{ jobPostings(first: 2) { pageInfo { endCursor } } }',
    );
    const after = first.data.jobPostings.pageInfo.endCursor;
    expect(
      await example.ask('employee', `{ jobPostings(first: 2, after: "${after}") ${fields} }`),
    ).toEqual(page(3, false, 'pilot'));
  });

  test('hints, a guarded field and a rule on a relation', async () => {
    const postings = (...nodes) => ({
      data: { jobPostings: { edges: nodes.map((node) => ({ node })) } },
    });
    const posting = (id, canUpdate, ...applicants) => ({ id, canUpdate, applicants });
    const hireable = (id) => ({ id, canHire: true, resumeUrl: `/resumes/${id}` });

    const asking = (fields) => `{ jobPostings { edges { node { id canUpdate ${fields} } } } }`;

    expect(await example.ask('guest', asking(''))).toEqual(
      postings({ id: 'designer', canUpdate: false }, { id: 'pilot', canUpdate: false }),
    );
    expect(await example.ask('employee', asking('applicants { id canHire }'))).toEqual(
      postings(
        posting('designer', false, { id: 'a', canHire: false }),
        posting('director', false),
        posting('pilot', false),
      ),
    );
    expect(await askEach(asking('applicants { id canHire resumeUrl }'))).toEqual({
      guest: hidden('applicants', 'JobPosting'),
      employee: hidden('resumeUrl', 'Applicant'),
      manager: postings(
        posting('designer', true, hireable('a')),
        posting('director', true),
        posting('pilot', false),
      ),
      admin: postings(
        posting('analyst', true),
        posting('designer', true, hireable('a')),
        posting('director', true),
        posting('pilot', true, hireable('b')),
      ),
    });
  });

  test('the download obeys the same ability', async () => {
    const download = (id) =>
      byRole(async (role) => {
        const response = await example.request(role, `/resumes/${id}`);
        return response.ok ? response.text() : response.status;
      });
    const design = 'Ten years of design.';
    const unseen = { guest: 404, employee: 404, manager: 404 };

    expect(await download('a')).toEqual({
      guest: 404,
      employee: 403,
      manager: design,
      admin: design,
    });
    expect(await download('b')).toEqual({ ...unseen, admin: 'Four thousand flying hours.' });
    expect(await download('missing')).toEqual({ ...unseen, admin: 404 });
    expect((await example.request('admin', '/resumes/a', { method: 'DELETE' })).status).toBe(405);
  });

  test('hiring answers a refusal as data, with the reason of the rule', async () => {
    const hire = (id) =>
      askEach(
        `mutation { hire(id: "${id}") { ... on Applicant { hired } ... on Refusal { message } } }`,
      );
    const refused = (message) => ({ data: { hire: { message } } });
    const hired = { data: { hire: { hired: true } } };
    const notFound = refused('Applicant not found.');
    const unknown = (type) =>
      expect.objectContaining({ message: expect.stringContaining(`Unknown type "${type}".`) });
    const [noMutation] = hidden('hire', 'Mutation').errors;
    const others = {
      guest: { errors: [noMutation, unknown('Applicant'), unknown('Refusal')] },
      employee: { errors: [noMutation, unknown('Refusal')] },
    };

    expect(await hire('a')).toEqual({ ...others, manager: hired, admin: hired });
    expect(await hire('a')).toEqual({
      ...others,
      manager: refused('This applicant is already hired.'),
      admin: hired,
    });
    expect(await hire('b')).toEqual({
      ...others,
      manager: notFound,
      admin: hired,
    });
  });

  test('an update is checked on the old record, the new one and each attribute', async () => {
    const update = (id, changes) =>
      `mutation { updateJobPosting(id: "${id}", changes: ${changes}) { title published } }`;
    const updated = (title, published) => ({ data: { updateJobPosting: { title, published } } });
    const forbidden = (what) =>
      failure('updateJobPosting', 'FORBIDDEN', `Not authorized to update ${what}.`);
    const noMutation = hidden('updateJobPosting', 'Mutation');
    const others = { guest: noMutation, employee: noMutation };

    expect(await askEach(update('director', '{ title: "Head" }'))).toEqual({
      ...others,
      manager: updated('Head', false),
      admin: updated('Head', false),
    });
    expect(await askEach(update('designer', '{ title: "Artist" }'))).toEqual({
      ...others,
      manager: forbidden('JobPosting.title'),
      admin: updated('Artist', true),
    });
    expect(
      await example.ask('manager', update('director', '{ title: "Chief", published: true }')),
    ).toEqual(forbidden('JobPosting.title'));
    expect(await example.ask('manager', update('director', '{}'))).toEqual(updated('Head', false));
    expect(await example.ask('manager', update('pilot', '{ published: false }'))).toEqual(
      forbidden('JobPosting'),
    );
    expect(await example.ask('manager', update('director', '{ title: null }'))).toEqual(
      failure('updateJobPosting', 'BAD_USER_INPUT', 'A change cannot be null.'),
    );
  });

  const apply = (id, name) =>
    `mutation { apply(input: { jobPostingId: "${id}", name: "${name}", resume: "Keen." }) }`;

  test('anybody may apply to a published posting, and only the admin to a draft', async () => {
    const applied = { data: { apply: expect.stringMatching(/^[\da-f-]{36}$/) } };
    const forbidden = failure('apply', 'FORBIDDEN', 'Not authorized to create Applicant.');

    expect(await askEach(apply('pilot', 'C'))).toEqual(await byRole(() => applied));
    expect(await askEach(apply('director', 'D'))).toEqual({
      guest: failure('apply', 'NOT_FOUND', 'JobPosting not found.'),
      employee: forbidden,
      manager: forbidden,
      admin: applied,
    });
  });

  test('a subscriber hears only of the applicants that they may read', async () => {
    const streams = await byRole((role) =>
      example.subscribe(role, 'subscription { applicantAdded { name } }'),
    );
    await example.ask('guest', apply('pilot', 'For Globex'));
    await example.ask('guest', apply('designer', 'For Acme'));
    const added = (name) => ({ data: { applicantAdded: { name } } });

    expect(await byRole(async (role) => (await streams[role].next()).value)).toEqual({
      guest: {
        errors: [
          expect.objectContaining({
            message: expect.stringMatching(/not configured to execute subscription/),
          }),
        ],
      },
      employee: added('For Acme'),
      manager: added('For Acme'),
      admin: added('For Globex'),
    });
    expect((await streams.admin.next()).value).toEqual(added('For Acme'));
    await byRole((role) => streams[role].return());
  });

  test('ten hires at once have one winner', async () => {
    const id = (await example.ask('guest', apply('designer', 'Popular'))).data.apply;
    const hire = `mutation { hire(id: "${id}") { __typename } }`;
    const answers = await Promise.all(
      Array.from({ length: 10 }, () => example.ask('manager', hire)),
    );
    expect(answers.map(({ data }) => data.hire.__typename).sort()).toEqual([
      'Applicant',
      ...Array(9).fill('Refusal'),
    ]);
  });

  test('two edits of different columns do not undo each other', async () => {
    const update = (changes) =>
      example.ask(
        'admin',
        `mutation { updateJobPosting(id: "analyst", changes: { ${changes} }) { title published } }`,
      );
    for (const [round, published] of [true, false, true, false].entries()) {
      const title = `Statistician ${round}`;
      await Promise.all([update(`title: "${title}"`), update(`published: ${published}`)]);
      expect(await update('')).toEqual({ data: { updateJobPosting: { title, published } } });
    }
  });

  if (engine === 'PostgreSQL') {
    test('a row that a trigger makes forbidden is neither stored nor announced', async () => {
      await database.client.query(`
        create function misfile() returns trigger language plpgsql
          as $$ begin new.job_posting_id = 'director'; return new; end $$;
        create trigger misfile before insert on applicants
          for each row when (new.name = 'Misfiled') execute function misfile()`);
      const stream = await example.subscribe('admin', 'subscription { applicantAdded { name } }');
      expect(await example.ask('guest', apply('designer', 'Misfiled'))).toEqual(
        failure('apply', 'FORBIDDEN', expect.stringMatching(/^Not authorized/)),
      );
      await example.ask('guest', apply('designer', 'Next'));
      expect((await stream.next()).value).toEqual({ data: { applicantAdded: { name: 'Next' } } });
      await stream.return();
      const { rows } = await database.client.query(
        "select 1 from applicants where name = 'Misfiled'",
      );
      expect(rows).toEqual([]);
    });

    test('the writes are in the server, and survive a restart', async () => {
      await example.stop();
      example = await startExample(database.url);
      const { rows } = await database.client.query(
        "select id from applicants where hired and name <> 'Popular' order by id",
      );
      expect(rows).toEqual([{ id: 'a' }, { id: 'b' }]);
      expect(
        await example.ask('guest', '{ jobPostings(first: 1) { edges { node { title } } } }'),
      ).toEqual({
        data: { jobPostings: { edges: [{ node: { title: 'Artist' } }] } },
      });
    });
  }
});
