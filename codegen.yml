# Only for this repository: it finds graphql-cancan/codegen in src, so that no build is needed.
require: [tsx/cjs]

schema: [directives.graphql, example-server/schema.graphql]

config:
  mappers:
    Applicant: ../records.js#Applicant as ApplicantRecord
    Company: ../records.js#Company as CompanyRecord
    Employee: ../records.js#Employee as EmployeeRecord
    JobPosting: ../records.js#JobPosting as JobPostingRecord

generates:
  example-server/generated/vocabulary.ts:
    plugins: [graphql-cancan/codegen]

  example-server/generated/resolvers.ts:
    plugins: [typescript, typescript-resolvers]
    config:
      contextType: ../context.js#Context
      customResolverFn: graphql-cancan#ResolverFn
      useTypeImports: true
