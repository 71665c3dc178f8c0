import { renderGraphiQL as renderOffline } from '@graphql-yoga/render-graphiql';
import type { GraphiQLOptions } from 'graphql-yoga';
import demoAbilities from './demo-abilities.js';

/** A field that a role can never read is not in its schema, so each query asks for what is. */
function queryOf(role: string): string {
  const forStaff = (line: string): string => (role === 'guest' ? '' : line);
  const applicant = role === 'employee' ? 'name' : 'name resumeUrl';
  return `query ${role} {
  companies {
    name${forStaff('\n    employees { name salary }')}
  }
  jobPostings(first: 10) {
    totalCount
    edges {
      node {
        title
        canUpdate${forStaff(`\n        applicants { ${applicant} }`)}
      }
    }
  }
}`;
}

const headersOf = (role: string): string => `{ "Authorization": "Bearer demo-${role}" }`;

/** One tab for each role. */
export const graphiql: GraphiQLOptions = {
  title: 'graphql-cancan example',
  defaultEditorToolsVisibility: 'headers',
  shouldPersistHeaders: true,
  defaultHeaders: headersOf('guest'),
  defaultTabs: Object.keys(demoAbilities).map((role) => ({
    query: queryOf(role),
    headers: headersOf(role),
  })),
};

// Without this style a draggable tab can slide from under the pointer, and lose its first click.
const steadyTabs = '<style>.graphiql-tab { transform: none !important }</style>';

// GraphiQL fetches the schema once. This presses its refetch button whenever another tab is shown.
const schemaForEachTab = `<script>
  let shown;
  new MutationObserver(() => {
    const tab = document.querySelector('.graphiql-tab-active');
    const refetch = document.querySelector('[aria-label^="Re-fetch"]:enabled');
    if (tab === shown || !refetch) return;
    shown = tab;
    refetch.click();
  }).observe(document.body, { subtree: true, attributeFilter: ['class', 'disabled'] });
</script>`;

export const renderGraphiQL = (options: GraphiQLOptions): string =>
  renderOffline(options) + steadyTabs + schemaForEachTab;
