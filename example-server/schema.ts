import { readFileSync } from 'node:fs';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { applyCanCan, canCanTypeDefs } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import type { Context } from './context.js';
import type { Database } from './database.js';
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

    // Errors as data for one mutation. `undefined` keeps the default: null, or an error.
    onUnauthorized: ({ coordinate, reason, error }) =>
      coordinate === 'Mutation.hire' ? { message: reason ?? error.message } : undefined,
  },
);
