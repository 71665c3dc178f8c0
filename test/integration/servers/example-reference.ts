// What the example should answer, from its README's table of roles. It shares no code with the guard.
const NEEDS = { employees: 1, applicants: 1, resumeUrl: 2, updateJobPosting: 2, hire: 2 };
export const ROLES = ['guest', 'employee', 'manager', 'admin'];

const byName = (key) => (left, right) => (left[key] < right[key] ? -1 : 1);
const refusal = (field, code) => ({ data: { [field]: null }, errors: [{ code, path: [field] }] });

/** `tables` has the rows, and a mutation changes them. A selection maps names to selections. */
export function referenceFor(role, tables) {
  const rank = ROLES.indexOf(role);
  const posting = (id) => tables.jobPostings.find((each) => each.id === id);
  const atLeast = (needed, { companyId }) => rank === 3 || (rank >= needed && companyId === 'acme');
  const seesPosting = (row) => !!row && (row.published || atLeast(1, row));
  const mayHire = (row) => atLeast(2, posting(row.jobPostingId)) && (rank === 3 || !row.hired);

  const computed = {
    employees: ({ id }) =>
      tables.employees
        .filter((row) => row.companyId === id && atLeast(1, row))
        .sort(byName('name')),
    salary: (row) => (atLeast(2, row) || row.id === 'acme-engineer' ? row.salary : null),
    applicants: (row) =>
      tables.applicants
        .filter(({ jobPostingId }) => jobPostingId === row.id && atLeast(1, row))
        .sort(byName('name')),
    canUpdate: (row) => atLeast(2, row),
    canHire: mayHire,
    resumeUrl: ({ id }) => `/resumes/${id}`,
  };
  const select = (value, selection) => {
    if (!selection) return value;
    if (Array.isArray(value)) return value.map((each) => select(each, selection));
    return Object.fromEntries(
      Object.entries(selection).map(([name, inner]) => [
        name,
        select(computed[name] ? computed[name](value) : value[name], inner),
      ]),
    );
  };
  const answer = (field, value, selection) => ({ data: { [field]: select(value, selection) } });

  return {
    /** Whether the role's own schema has the field. */
    has: (field) => rank >= (NEEDS[field] ?? 0),

    companies: (_, selection) =>
      answer('companies', tables.companies.toSorted(byName('name')), selection),

    jobPostings({ first }, selection) {
      const all = tables.jobPostings.filter(seesPosting).sort(byName('title'));
      const edges = all.slice(0, first).map((node) => ({ node }));
      const pageInfo = { hasNextPage: all.length > first };
      return answer('jobPostings', { edges, pageInfo, totalCount: all.length }, selection);
    },

    apply({ input }, _, id) {
      const row = posting(input.jobPostingId);
      if (!seesPosting(row)) return refusal('apply', 'NOT_FOUND');
      if (!row.published && rank < 3) return refusal('apply', 'FORBIDDEN');
      tables.applicants.push({ ...input, id, hired: false });
      return answer('apply', id);
    },

    updateJobPosting({ id, changes }, selection) {
      const row = posting(id);
      if (!seesPosting(row)) return refusal('updateJobPosting', 'NOT_FOUND');
      const renamesPublished = 'title' in changes && (row.published || changes.published);
      if (!atLeast(2, row) || (renamesPublished && rank < 3))
        return refusal('updateJobPosting', 'FORBIDDEN');
      return answer('updateJobPosting', Object.assign(row, changes), selection);
    },

    hire({ id }, selection) {
      const row = tables.applicants.find((each) => each.id === id);
      if (!row || !atLeast(1, posting(row.jobPostingId)))
        return answer('hire', { message: 'Applicant not found.' });
      if (!mayHire(row)) return answer('hire', { message: 'This applicant is already hired.' });
      return answer('hire', Object.assign(row, { hired: true }), selection);
    },
  };
}
