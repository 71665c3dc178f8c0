// What resolvers return and rules read. A rule may name a relation (an optional property here)
// that a row does not carry: the sources in schema.ts answer it from the database.

export interface Company {
  id: string;
  name: string;
}

export interface Employee {
  id: string;
  companyId: string;
  name: string;
  salary: number;
}

export interface JobPosting {
  id: string;
  companyId: string;
  title: string;
  published: boolean;
}

export interface NewApplicant {
  jobPostingId: string;
  name: string;
  resume: string;
}

export interface Applicant extends NewApplicant {
  id: string;
  hired: boolean;
  jobPosting?: JobPosting;
}
