import { renderGraphiQL as renderOffline } from '@graphql-yoga/render-graphiql';
import type { GraphiQLOptions } from 'graphql-yoga';
import demoAbilities from './demo-abilities.js';

const selection = `{
  companies {
    name
    employees { name salary }
  }
  jobPostings(first: 10) {
    totalCount
    edges {
      node {
        title
        canUpdate
        applicants { name resumeUrl }
      }
    }
  }
}`;

const headersOf = (role: string): string => `{ "Authorization": "Bearer demo-${role}" }`;

/** One tab for each role, all with the same query. */
export const graphiql: GraphiQLOptions = {
  title: 'graphql-cancan example',
  defaultEditorToolsVisibility: 'headers',
  shouldPersistHeaders: true,
  defaultHeaders: headersOf('guest'),
  defaultTabs: Object.keys(demoAbilities).map((role) => ({
    query: `query ${role} ${selection}`,
    headers: headersOf(role),
  })),
};

// Without this style a draggable tab can slide from under the pointer, and lose its first click.
export const renderGraphiQL = (options: GraphiQLOptions): string =>
  `${renderOffline(options)}<style>.graphiql-tab { transform: none !important }</style>`;
