import { GraphQLError } from 'graphql';
import { changesOf, resolveRelation, withRecords } from 'graphql-cancan';
import type { Resolvers } from './generated/resolvers.js';
import type { Applicant, JobPosting, NewApplicant } from './records.js';

// No resolver checks a permission. One that returns a query leaves it unexecuted, and the rules
// are added to its SQL.
export const resolvers: Resolvers = {
  Query: {
    companies: (_, __, { db }) => db.selectFrom('companies').selectAll().orderBy('name'),
    jobPostings: (_, __, { db }) => db.selectFrom('jobPostings').selectAll().orderBy('title'),
  },

  // Each of these takes one statement, however many parents there are.
  Company: {
    employees: resolveRelation({ from: 'id', to: 'companyId' }, (_, { db }) =>
      db.selectFrom('employees').selectAll().orderBy('name'),
    ),
  },

  JobPosting: {
    applicants: resolveRelation({ from: 'id', to: 'jobPostingId' }, (_, { db }) =>
      db.selectFrom('applicants').selectAll().orderBy('name'),
    ),
  },

  Applicant: {
    resumeUrl: ({ id }) => `/resumes/${id}`,
  },

  HireResult: {
    __resolveType: (result) => ('message' in result ? 'Refusal' : 'Applicant'),
  },

  Mutation: {
    apply: withRecords<{ newApplicant: NewApplicant }>()(
      async (_, { newApplicant }, { db, events }) => {
        const applicant = await db
          .insertInto('applicants')
          .values(newApplicant)
          .returningAll()
          .executeTakeFirstOrThrow();
        events.publish('applicantAdded', applicant);
        return applicant.id;
      },
    ),

    updateJobPosting: withRecords<{ newJobPosting: JobPosting }>()(
      (_, { newJobPosting }, { db }) => {
        const changes = changesOf(newJobPosting);
        if (Object.keys(changes).length === 0) return newJobPosting;
        if (Object.values<unknown>(changes).includes(null))
          throw new GraphQLError('A change cannot be null.', {
            extensions: { code: 'BAD_USER_INPUT' },
          });
        return db
          .updateTable('jobPostings')
          .set(changes)
          .where('id', '=', newJobPosting.id)
          .returningAll()
          .executeTakeFirstOrThrow();
      },
    ),

    hire: withRecords<{ applicant: Applicant }>()((_, { applicant }, { db }) =>
      db
        .updateTable('applicants')
        .set({ hired: true })
        .where('id', '=', applicant.id)
        .returningAll()
        .executeTakeFirstOrThrow(),
    ),
  },

  Subscription: {
    applicantAdded: {
      subscribe: (_, __, { events }) => events.subscribe('applicantAdded'),
      resolve: (applicant: Applicant) => applicant,
    },
  },
};
