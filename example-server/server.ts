import { createServer, type Server } from 'node:http';
import { visibleSchema } from 'graphql-cancan';
import { createPubSub, createYoga, type Plugin } from 'graphql-yoga';
import { abilityOf, type Context } from './context.js';
import type { Database } from './database.js';
import { graphiql, renderGraphiQL } from './graphiql.js';
import { resumeRoute } from './resume-route.js';
import { schema } from './schema.js';

export function createExampleServer(db: Database): Server {
  const events: Context['events'] = createPubSub();
  const contextOf = (request: Request): Context => ({ ability: abilityOf(request), db, events });

  const downloads: Plugin = {
    async onRequest(event) {
      const { request, url } = event;
      const id = /^\/resumes\/([^/]+)$/.exec(url.pathname)?.[1];
      if (id) event.endResponse(await resumeRoute(request, contextOf(request), id));
    },
  };

  const yoga = createYoga({
    // Each role sees only what it can use. The guard still checks every request.
    schema: ({ request }) => visibleSchema(schema, abilityOf(request)),
    context: ({ request }) => contextOf(request),
    plugins: [downloads],
    graphiql,
    renderGraphiQL,
    cors: false,
    landingPage: false,
  });
  return createServer(yoga.requestListener);
}
