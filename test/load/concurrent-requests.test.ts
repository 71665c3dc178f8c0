import { defineAbility } from 'graphql-cancan';
import { expect, it } from 'vitest';
import { forbidden, guarded, notFound, run } from '../support/graphql.js';

const USERS = 200;
const ids = Array.from({ length: USERS }, (_, id) => id);

/** Settles after a few turns of the event loop, so that the requests overtake one another. */
async function later(value, turns) {
  for (let turn = turns % 5; turn > 0; turn--) await new Promise(setImmediate);
  return value;
}

// Forty teams of five. Every request is handed these very objects.
const teamOf = (id) => id % 40;
const notes = Object.freeze(
  ids.map((id) => Object.freeze({ __typename: 'Note', id, secret: `secret ${id}` })),
);
const finished = Object.freeze({
  edges: Object.freeze(notes.map((node) => Object.freeze({ cursor: `cursor ${node.id}`, node }))),
});

const abilityFor = (user) =>
  defineAbility(({ can, cannot }) => {
    can('read', 'Note', ({ id }) => teamOf(id) === teamOf(user) && later(true, user + id * 7));
    cannot('read', 'Note', 'secret', ({ id }) => later(id !== user, user * 3));
    can(['update', 'audit'], 'Note', ({ id }) => later(id === user, user));
  });

const schema = guarded(
  `type Note @canCan(action: "read") { id: Int, secret: String }
   union Item = Note
   type Link { cursor: String, node: Note }
   type Feed { edges: [Link], totalCount: Int }
   input Patch { secret: String }
   type Query {
     items: [Item]
     paged(first: Int): Feed
     audited: Feed @canCan(action: "audit", subject: "Note")
     preview(id: ID! @canCan(loads: "Note"), input: Patch! @canCan(action: "update", builds: "Note")): String
   }`,
  {
    Query: {
      items: (_, __, { user }) => later(notes, user),
      paged: () => notes,
      audited: (_, __, { user }) => later(finished, user + 2),
      preview: (_, { note, newNote }) => `${note.secret} to ${newNote.secret}`,
    },
  },
  {
    ability: ({ user }) => later(abilityFor(user), user + 1),
    loaders: {
      Note: (keys, { user }) =>
        later(
          keys.map((key) => notes[key]),
          user + 3,
        ),
    },
  },
);

const source = `query ($own: ID!, $teammate: ID!, $stranger: ID!, $input: Patch!) {
  items { ... on Note { id secret } }
  paged(first: 2) { totalCount edges { node { id } } }
  audited { edges { cursor } }
  own: preview(id: $own, input: $input)
  teammate: preview(id: $teammate, input: $input)
  stranger: preview(id: $stranger, input: $input)
}`;

it(`gives each of ${USERS} concurrent users their own answer`, async () => {
  const responses = await Promise.all(
    ids.map((user) =>
      run(schema, undefined, source, {
        contextValue: { user },
        variableValues: {
          own: user,
          teammate: (user + 40) % USERS,
          stranger: (user + 1) % USERS,
          input: { secret: `draft ${user}` },
        },
      }),
    ),
  );

  for (const user of ids) {
    const team = ids.filter((id) => teamOf(id) === teamOf(user));
    const { data, errors } = responses[user];
    expect(data).toEqual({
      items: team.map((id) => ({ id, secret: id === user ? `secret ${id}` : null })),
      paged: { totalCount: 5, edges: team.slice(0, 2).map((id) => ({ node: { id } })) },
      audited: { edges: [{ cursor: `cursor ${user}` }] },
      own: `secret ${user} to draft ${user}`,
      teammate: null,
      stranger: null,
    });
    expect(new Set(errors)).toEqual(
      new Set([forbidden('update Note', 'teammate'), notFound('Note', 'stranger')]),
    );
  }
});
