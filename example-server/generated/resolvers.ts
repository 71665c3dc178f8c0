import type { ResolverFn } from 'graphql-cancan';
import type { GraphQLResolveInfo } from 'graphql';
import type { Applicant as ApplicantRecord, Company as CompanyRecord, Employee as EmployeeRecord, JobPosting as JobPostingRecord } from '../records.js';
import type { Context } from '../context.js';
export type Maybe<T> = T | null;
export type InputMaybe<T> = Maybe<T>;
export type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
export type MakeOptional<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]?: Maybe<T[SubKey]> };
export type MakeMaybe<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]: Maybe<T[SubKey]> };
export type MakeEmpty<T extends { [key: string]: unknown }, K extends keyof T> = { [_ in K]?: never };
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
export type { ResolverFn };
export type Omit<T, K extends keyof T> = Pick<T, Exclude<keyof T, K>>;
export type RequireFields<T, K extends keyof T> = Omit<T, K> & { [P in K]-?: NonNullable<T[P]> };
/** All built-in and custom scalars, mapped to their actual values */
export type Scalars = {
  ID: { input: string; output: string; }
  String: { input: string; output: string; }
  Boolean: { input: boolean; output: boolean; }
  Int: { input: number; output: number; }
  Float: { input: number; output: number; }
};

export type Applicant = {
  __typename?: 'Applicant';
  canHire: Scalars['Boolean']['output'];
  hired: Scalars['Boolean']['output'];
  id: Scalars['ID']['output'];
  name: Scalars['String']['output'];
  /** A plain HTTP route, guarded by the same ability. */
  resumeUrl?: Maybe<Scalars['String']['output']>;
};

export type Application = {
  jobPostingId: Scalars['ID']['input'];
  name: Scalars['String']['input'];
  resume: Scalars['String']['input'];
};

export type Company = {
  __typename?: 'Company';
  /** Holds only the employees that you may read. */
  employees: Array<Employee>;
  id: Scalars['ID']['output'];
  name: Scalars['String']['output'];
};

export type Employee = {
  __typename?: 'Employee';
  id: Scalars['ID']['output'];
  name: Scalars['String']['output'];
  /** Hidden by an attribute rule, which needs no directive. */
  salary?: Maybe<Scalars['Int']['output']>;
};

export type HireResult = Applicant | Refusal;

export type JobPosting = {
  __typename?: 'JobPosting';
  applicants: Array<Applicant>;
  /** Tells a user interface whether to show its edit button. */
  canUpdate: Scalars['Boolean']['output'];
  id: Scalars['ID']['output'];
  published: Scalars['Boolean']['output'];
  title: Scalars['String']['output'];
};

export type JobPostingChanges = {
  published?: InputMaybe<Scalars['Boolean']['input']>;
  title?: InputMaybe<Scalars['String']['input']>;
};

export type JobPostingConnection = {
  __typename?: 'JobPostingConnection';
  edges: Array<JobPostingEdge>;
  pageInfo: PageInfo;
  totalCount: Scalars['Int']['output'];
};

export type JobPostingEdge = {
  __typename?: 'JobPostingEdge';
  cursor: Scalars['String']['output'];
  node: JobPosting;
};

export type Mutation = {
  __typename?: 'Mutation';
  /** Checks the applicant that would be stored. Returns its id. */
  apply?: Maybe<Scalars['ID']['output']>;
  /** Loads and checks the applicant. A refusal comes back as data. */
  hire: HireResult;
  /** Checks the posting before and after the change, and each attribute that is sent. */
  updateJobPosting?: Maybe<JobPosting>;
};


export type MutationApplyArgs = {
  input: Application;
};


export type MutationHireArgs = {
  id: Scalars['ID']['input'];
};


export type MutationUpdateJobPostingArgs = {
  changes: JobPostingChanges;
  id: Scalars['ID']['input'];
};

export type PageInfo = {
  __typename?: 'PageInfo';
  endCursor?: Maybe<Scalars['String']['output']>;
  hasNextPage: Scalars['Boolean']['output'];
};

export type Query = {
  __typename?: 'Query';
  companies: Array<Company>;
  /** The rules become part of the SQL, so pages are full and the count is yours. */
  jobPostings: JobPostingConnection;
};


export type QueryJobPostingsArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
};

export type Refusal = {
  __typename?: 'Refusal';
  message: Scalars['String']['output'];
};

export type Subscription = {
  __typename?: 'Subscription';
  /** Each subscriber hears only of the applicants that they may read. */
  applicantAdded: Applicant;
};



export type ResolverTypeWrapper<T> = Promise<T> | T;


export type ResolverWithResolve<TResult, TParent, TContext, TArgs> = {
  resolve: ResolverFn<TResult, TParent, TContext, TArgs>;
};
export type Resolver<TResult, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> = ResolverFn<TResult, TParent, TContext, TArgs> | ResolverWithResolve<TResult, TParent, TContext, TArgs>;

export type SubscriptionSubscribeFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => AsyncIterable<TResult> | Promise<AsyncIterable<TResult>>;

export type SubscriptionResolveFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => TResult | Promise<TResult>;

export interface SubscriptionSubscriberObject<TResult, TKey extends string, TParent, TContext, TArgs> {
  subscribe: SubscriptionSubscribeFn<{ [key in TKey]: TResult }, TParent, TContext, TArgs>;
  resolve?: SubscriptionResolveFn<TResult, { [key in TKey]: TResult }, TContext, TArgs>;
}

export interface SubscriptionResolverObject<TResult, TParent, TContext, TArgs> {
  subscribe: SubscriptionSubscribeFn<any, TParent, TContext, TArgs>;
  resolve: SubscriptionResolveFn<TResult, any, TContext, TArgs>;
}

export type SubscriptionObject<TResult, TKey extends string, TParent, TContext, TArgs> =
  | SubscriptionSubscriberObject<TResult, TKey, TParent, TContext, TArgs>
  | SubscriptionResolverObject<TResult, TParent, TContext, TArgs>;

export type SubscriptionResolver<TResult, TKey extends string, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> =
  | ((...args: any[]) => SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>)
  | SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>;

export type TypeResolveFn<TTypes, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>> = (
  parent: TParent,
  context: TContext,
  info: GraphQLResolveInfo
) => Maybe<TTypes> | Promise<Maybe<TTypes>>;

export type IsTypeOfResolverFn<T = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>> = (obj: T, context: TContext, info: GraphQLResolveInfo) => boolean | Promise<boolean>;

export type NextResolverFn<T> = () => Promise<T>;

export type DirectiveResolverFn<TResult = Record<PropertyKey, never>, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> = (
  next: NextResolverFn<TResult>,
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => TResult | Promise<TResult>;



/** Mapping of union types */
export type ResolversUnionTypes<_RefType extends Record<string, unknown>> = {
  HireResult:
    | ( ApplicantRecord )
    | ( Refusal )
  ;
};


/** Mapping between all available schema types and the resolvers types */
export type ResolversTypes = {
  Applicant: ResolverTypeWrapper<ApplicantRecord>;
  Application: Application;
  Boolean: ResolverTypeWrapper<Scalars['Boolean']['output']>;
  Company: ResolverTypeWrapper<CompanyRecord>;
  Employee: ResolverTypeWrapper<EmployeeRecord>;
  HireResult: ResolverTypeWrapper<ResolversUnionTypes<ResolversTypes>['HireResult']>;
  ID: ResolverTypeWrapper<Scalars['ID']['output']>;
  Int: ResolverTypeWrapper<Scalars['Int']['output']>;
  JobPosting: ResolverTypeWrapper<JobPostingRecord>;
  JobPostingChanges: JobPostingChanges;
  JobPostingConnection: ResolverTypeWrapper<Omit<JobPostingConnection, 'edges'> & { edges: Array<ResolversTypes['JobPostingEdge']> }>;
  JobPostingEdge: ResolverTypeWrapper<Omit<JobPostingEdge, 'node'> & { node: ResolversTypes['JobPosting'] }>;
  Mutation: ResolverTypeWrapper<Record<PropertyKey, never>>;
  PageInfo: ResolverTypeWrapper<PageInfo>;
  Query: ResolverTypeWrapper<Record<PropertyKey, never>>;
  Refusal: ResolverTypeWrapper<Refusal>;
  String: ResolverTypeWrapper<Scalars['String']['output']>;
  Subscription: ResolverTypeWrapper<Record<PropertyKey, never>>;
};

/** Mapping between all available schema types and the resolvers parents */
export type ResolversParentTypes = {
  Applicant: ApplicantRecord;
  Application: Application;
  Boolean: Scalars['Boolean']['output'];
  Company: CompanyRecord;
  Employee: EmployeeRecord;
  HireResult: ResolversUnionTypes<ResolversParentTypes>['HireResult'];
  ID: Scalars['ID']['output'];
  Int: Scalars['Int']['output'];
  JobPosting: JobPostingRecord;
  JobPostingChanges: JobPostingChanges;
  JobPostingConnection: Omit<JobPostingConnection, 'edges'> & { edges: Array<ResolversParentTypes['JobPostingEdge']> };
  JobPostingEdge: Omit<JobPostingEdge, 'node'> & { node: ResolversParentTypes['JobPosting'] };
  Mutation: Record<PropertyKey, never>;
  PageInfo: PageInfo;
  Query: Record<PropertyKey, never>;
  Refusal: Refusal;
  String: Scalars['String']['output'];
  Subscription: Record<PropertyKey, never>;
};

export type CanCanDirectiveArgs = {
  action?: Maybe<Scalars['String']['input']>;
  as?: Maybe<Scalars['String']['input']>;
  attribute?: Maybe<Scalars['String']['input']>;
  builds?: Maybe<Scalars['String']['input']>;
  by?: Maybe<Scalars['String']['input']>;
  loads?: Maybe<Scalars['String']['input']>;
  manual?: Maybe<Scalars['Boolean']['input']>;
  orCreate?: Maybe<Scalars['Boolean']['input']>;
  scope?: Maybe<Scalars['Boolean']['input']>;
  subject?: Maybe<Scalars['String']['input']>;
};

export type CanCanDirectiveResolver<Result, Parent, ContextType = Context, Args = CanCanDirectiveArgs> = DirectiveResolverFn<Result, Parent, ContextType, Args>;

export type CanCanHintDirectiveArgs = {
  action: Scalars['String']['input'];
  attribute?: Maybe<Scalars['String']['input']>;
  subject?: Maybe<Scalars['String']['input']>;
};

export type CanCanHintDirectiveResolver<Result, Parent, ContextType = Context, Args = CanCanHintDirectiveArgs> = DirectiveResolverFn<Result, Parent, ContextType, Args>;

export type ApplicantResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Applicant'] = ResolversParentTypes['Applicant']> = {
  canHire?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  hired?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  resumeUrl?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type CompanyResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Company'] = ResolversParentTypes['Company']> = {
  employees?: Resolver<Array<ResolversTypes['Employee']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type EmployeeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Employee'] = ResolversParentTypes['Employee']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  salary?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
};

export type HireResultResolvers<ContextType = Context, ParentType extends ResolversParentTypes['HireResult'] = ResolversParentTypes['HireResult']> = {
  __resolveType: TypeResolveFn<'Applicant' | 'Refusal', ParentType, ContextType>;
};

export type JobPostingResolvers<ContextType = Context, ParentType extends ResolversParentTypes['JobPosting'] = ResolversParentTypes['JobPosting']> = {
  applicants?: Resolver<Array<ResolversTypes['Applicant']>, ParentType, ContextType>;
  canUpdate?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  published?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  title?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type JobPostingConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['JobPostingConnection'] = ResolversParentTypes['JobPostingConnection']> = {
  edges?: Resolver<Array<ResolversTypes['JobPostingEdge']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
  totalCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type JobPostingEdgeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['JobPostingEdge'] = ResolversParentTypes['JobPostingEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['JobPosting'], ParentType, ContextType>;
};

export type MutationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Mutation'] = ResolversParentTypes['Mutation']> = {
  apply?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType, RequireFields<MutationApplyArgs, 'input'>>;
  hire?: Resolver<ResolversTypes['HireResult'], ParentType, ContextType, RequireFields<MutationHireArgs, 'id'>>;
  updateJobPosting?: Resolver<Maybe<ResolversTypes['JobPosting']>, ParentType, ContextType, RequireFields<MutationUpdateJobPostingArgs, 'changes' | 'id'>>;
};

export type PageInfoResolvers<ContextType = Context, ParentType extends ResolversParentTypes['PageInfo'] = ResolversParentTypes['PageInfo']> = {
  endCursor?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  hasNextPage?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
};

export type QueryResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Query'] = ResolversParentTypes['Query']> = {
  companies?: Resolver<Array<ResolversTypes['Company']>, ParentType, ContextType>;
  jobPostings?: Resolver<ResolversTypes['JobPostingConnection'], ParentType, ContextType, Partial<QueryJobPostingsArgs>>;
};

export type RefusalResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Refusal'] = ResolversParentTypes['Refusal']> = {
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type SubscriptionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Subscription'] = ResolversParentTypes['Subscription']> = {
  applicantAdded?: SubscriptionResolver<ResolversTypes['Applicant'], "applicantAdded", ParentType, ContextType>;
};

export type Resolvers<ContextType = Context> = {
  Applicant?: ApplicantResolvers<ContextType>;
  Company?: CompanyResolvers<ContextType>;
  Employee?: EmployeeResolvers<ContextType>;
  HireResult?: HireResultResolvers<ContextType>;
  JobPosting?: JobPostingResolvers<ContextType>;
  JobPostingConnection?: JobPostingConnectionResolvers<ContextType>;
  JobPostingEdge?: JobPostingEdgeResolvers<ContextType>;
  Mutation?: MutationResolvers<ContextType>;
  PageInfo?: PageInfoResolvers<ContextType>;
  Query?: QueryResolvers<ContextType>;
  Refusal?: RefusalResolvers<ContextType>;
  Subscription?: SubscriptionResolvers<ContextType>;
};

export type DirectiveResolvers<ContextType = Context> = {
  canCan?: CanCanDirectiveResolver<any, any, ContextType>;
  canCanHint?: CanCanHintDirectiveResolver<any, any, ContextType>;
};
