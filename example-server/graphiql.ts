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

/** One tab for each role, all with the same query. */
export const graphiql: GraphiQLOptions = {
  title: 'graphql-cancan example',
  defaultEditorToolsVisibility: 'headers',
  shouldPersistHeaders: true,
  defaultTabs: Object.keys(demoAbilities).map((role) => ({
    query: `query ${role} ${selection}`,
    headers: `{ "Authorization": "Bearer demo-${role}" }`,
  })),
};
