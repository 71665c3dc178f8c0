-- Runs at every start, and leaves rows that are already there as they are.

create table if not exists companies (
  id text primary key,
  name text not null
);

create table if not exists employees (
  id text primary key,
  company_id text not null references companies,
  name text not null,
  salary integer not null
);

create table if not exists job_postings (
  id text primary key,
  company_id text not null references companies,
  title text not null,
  published boolean not null
);

create table if not exists applicants (
  id text primary key default gen_random_uuid(),
  job_posting_id text not null references job_postings,
  name text not null,
  resume text not null,
  hired boolean not null default false
);

insert into companies values
  ('acme', 'Acme'),
  ('globex', 'Globex')
on conflict do nothing;

insert into employees values
  ('acme-engineer', 'acme', 'Acme engineer', 70000),
  ('acme-manager', 'acme', 'Acme manager', 90000),
  ('globex-chemist', 'globex', 'Globex chemist', 80000)
on conflict do nothing;

insert into job_postings values
  ('designer', 'acme', 'Designer', true),
  ('director', 'acme', 'Director', false),
  ('analyst', 'globex', 'Analyst', false),
  ('pilot', 'globex', 'Pilot', true)
on conflict do nothing;

insert into applicants values
  ('a', 'designer', 'Applicant A', 'Ten years of design.', false),
  ('b', 'pilot', 'Applicant B', 'Four thousand flying hours.', false)
on conflict do nothing;
