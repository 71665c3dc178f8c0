import { createPubSub } from 'graphql-yoga';
import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../../../example-server/database.js';
import abilities from '../../../../example-server/demo-abilities.js';
import { schema } from '../../../../example-server/schema.js';
import { randomFrom } from '../../../guard/model/random.js';
import { ask } from '../clients.js';
import { referenceFor, ROLES } from '../example-reference.js';

const REQUESTS = 160;
const TABLES = ['companies', 'employees', 'jobPostings', 'applicants'];

const leaves = (...names) => Object.fromEntries(names.map((name) => [name, undefined]));
const APPLICANT = leaves('id', 'name', 'hired', 'resumeUrl', 'canHire');
const POSTING = { ...leaves('id', 'title', 'published', 'canUpdate'), applicants: APPLICANT };
const SELECTABLE = {
  companies: { ...leaves('id', 'name'), employees: leaves('id', 'name', 'salary') },
  jobPostings: { totalCount: undefined, pageInfo: leaves('hasNextPage'), edges: { node: POSTING } },
  apply: undefined,
  updateJobPosting: POSTING,
  hire: APPLICANT,
};

const printValue = (value) => JSON.stringify(value).replace(/"(\w+)":/g, '$1:');
const printSelection = (selection) =>
  selection
    ? `{ ${Object.entries(selection).map(([name, inner]) => `${name} ${printSelection(inner)}`)} }`
    : '';

function generateRequest({ between, chance, pick, some }, tables, has, serial) {
  const choose = (fields) =>
    fields &&
    Object.fromEntries(
      some(Object.keys(fields).filter(has), 0.7).map((name) => [name, choose(fields[name])]),
    );
  const idIn = (rows) => (chance(0.1) ? "no ' such" : pick(rows).id);
  // Unique, and sorted alike by every collation.
  const name = `${pick(['K', 'M', 'Z'])}${1000 + serial}`;
  const field = pick(Object.keys(SELECTABLE).filter(has));
  const args = {
    companies: {},
    jobPostings: { first: between(0, 5) },
    apply: { input: { jobPostingId: idIn(tables.jobPostings), name, resume: 'Keen.' } },
    updateJobPosting: {
      id: idIn(tables.jobPostings),
      changes: {
        ...(chance(0.5) && { title: name }),
        ...(chance(0.5) && { published: chance(0.5) }),
      },
    },
    hire: { id: idIn(tables.applicants.slice(0, 6)) },
  }[field];

  const selection = choose(SELECTABLE[field]);
  const fields =
    field === 'hire'
      ? `{ ... on Applicant ${printSelection(selection)} ... on Refusal { message } }`
      : printSelection(selection);
  const list = printValue(args).slice(1, -1);
  const operation = ['companies', 'jobPostings'].includes(field) ? 'query' : 'mutation';
  return {
    field,
    args,
    selection,
    query: `${operation} { ${field}${list && `(${list})`} ${fields} }`,
  };
}

/** Serves the example's schema and database, and asks it seeded requests as each of its roles. */
export function describeExample(start) {
  test(`the example answers ${REQUESTS} generated requests as its reference does`, async () => {
    const db = await openDatabase();
    onTestFinished(() => db.destroy());
    const read = async () => {
      const tables = {};
      for (const name of TABLES) tables[name] = await db.selectFrom(name).selectAll().execute();
      return tables;
    };
    const events = createPubSub();
    const url = await start({
      schema,
      contextFor: (role) => ({ ability: abilities[role], db, events }),
    });

    const tables = await read();
    const outcomes = new Set();
    for (let seed = 0; seed < REQUESTS; seed++) {
      const role = ROLES[seed % ROLES.length];
      const reference = referenceFor(role, tables);
      const request = generateRequest(randomFrom(seed), tables, reference.has, seed);
      const { field, args, selection, query } = request;
      const response = await ask(url, role, query);
      // Only the server knows a new applicant's id. The tables are compared below.
      const expected = reference[field](args, selection, response.data?.apply);
      expect(response, `${role}: ${query}`).toEqual(expected);
      outcomes.add(`${field} ${expected.errors?.[0].code ?? expected.data.hire?.message ?? 'ok'}`);
    }

    const stored = await read();
    for (const name of TABLES) expect(new Set(stored[name])).toEqual(new Set(tables[name]));
    // Two queries that succeed, and three outcomes for each of three mutations.
    expect([...outcomes]).toHaveLength(11);
  });
}
