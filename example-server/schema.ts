import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { applyCanCan, canCanTypeDefs } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import type { Context } from './context.js';
import type { Database } from './database.js';
import type { Applicant } from './records.js';
import { resolvers } from './resolvers.js';

const typeDefs = readFileSync(new URL('schema.graphql', import.meta.url), 'utf8');
const db = (context: Context): Database => context.db;

export const schema = applyCanCan(
  makeExecutableSchema({ typeDefs: [canCanTypeDefs, typeDefs], resolvers }),
  {
    // Refuses to start if a type or a root field is neither guarded nor marked public.
    strict: true,

    // Each subject's table, for scoping queries, for `loads`, and for rules on relations.
    sources: {
      Company: kyselySource(db, { table: 'companies' }),
      Employee: kyselySource(db, { table: 'employees' }),
      JobPosting: kyselySource(db, { table: 'jobPostings' }),
      Applicant: kyselySource(db, {
        table: 'applicants',
        relations: { jobPosting: { table: 'jobPostings', from: 'jobPostingId', to: 'id' } },
      }),
    },

    // Rows are locked from the check to the commit, and built ones are judged again as stored.
    async transaction(context: Context, run) {
      // Subscribers must not hear of a write that may yet be rolled back.
      const held: ['applicantAdded', Applicant][] = [];
      const events: Context['events'] = {
        ...context.events,
        publish: (topic, applicant) => void held.push([topic, applicant]),
      };
      await context.db.transaction().execute((trx) => run({ ...context, db: trx, events }));
      for (const event of held) context.events.publish(...event);
    },

    // `apply` returns no record, so the new one needs a key to be read again by.
    values: { Application: () => ({ id: randomUUID() }) },

    // Errors as data for one mutation. `undefined` keeps the default: null, or an error.
    onUnauthorized: ({ coordinate, reason, error }) =>
      coordinate === 'Mutation.hire' ? { message: reason ?? error.message } : undefined,
  },
);
