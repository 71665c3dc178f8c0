import { resourceRoute } from 'graphql-cancan/policies';
import type { Context } from './context.js';

/** `GET /resumes/:id`: 404 unless you may read the applicant, 403 unless you may download. */
export const resumeRoute = resourceRoute({
  subject: 'Applicant',
  actions: { show: 'download' },

  // Outside GraphQL no source answers the rules on `jobPosting`, so the record carries it.
  load: (id, { db }: Context) =>
    db
      .selectFrom('applicants')
      .innerJoin('jobPostings', 'jobPostings.id', 'jobPostingId')
      .selectAll('applicants')
      .select((row) => row.fn.toJson('jobPostings').as('jobPosting'))
      .where('applicants.id', '=', id)
      .executeTakeFirst(),

  show: ({ resume }) =>
    new Response(resume, {
      headers: {
        'content-type': 'text/plain; charset=utf-8',
        'content-disposition': 'attachment; filename="resume.txt"',
        'cache-control': 'no-store',
      },
    }),
});
