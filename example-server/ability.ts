import { defineRoles } from 'graphql-cancan/policies';
import type { CanCanVocabulary } from './generated/vocabulary.js';

export interface User {
  id: string;
  companyId: string;
  roles: string[];
}

// Every rule of the application. A role outranks those below it; within a role, the last match wins.
export const { abilityFor } = defineRoles<CanCanVocabulary, User | null>(({ role }) => {
  role('admin', {}, ({ can }) => {
    can('manage', 'all');
  });

  role('manager', { include: ['employee'] }, ({ can, cannot }, { companyId }) => {
    can('read', 'Employee', 'salary', { companyId });
    can('update', 'JobPosting', { companyId });
    cannot('update', 'JobPosting', 'title', { published: true });
    can(['download', 'hire'], 'Applicant', { jobPosting: { companyId } });
    cannot('hire', 'Applicant', { hired: true }).because('This applicant is already hired.');
  });

  role('employee', {}, ({ can, cannot }, { id, companyId }) => {
    can('read', ['Employee', 'JobPosting'], { companyId });
    cannot('read', 'Employee', 'salary', { id: { $ne: id } });
    can('read', 'Applicant', { jobPosting: { companyId } });
  });

  role('everyone', { when: () => true }, ({ can }) => {
    can('read', 'Company');
    can('read', 'JobPosting', { published: true });
    can('create', 'Applicant', { jobPosting: { published: true } });
  });
});
