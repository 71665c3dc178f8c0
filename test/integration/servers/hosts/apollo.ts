import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { startStandaloneServer } from '@apollo/server/standalone';
import { addDebugExtensions } from 'graphql-cancan';
import { onTestFinished } from 'vitest';

const canCanDebug = {
  requestDidStart: async () => ({
    async willSendResponse({ response: { body }, schema, contextValue }) {
      if (body.kind === 'single')
        body.singleResult = addDebugExtensions(body.singleResult, { schema, contextValue });
    },
  }),
};

export async function startApollo({ schema, contextFor }, { plugins = [], ...config } = {}) {
  const apollo = new ApolloServer({
    schema,
    allowBatchedHttpRequests: true,
    stopOnTerminationSignals: false,
    plugins: [
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      canCanDebug,
      ...plugins,
    ],
    ...config,
  });
  const { url } = await startStandaloneServer(apollo, {
    listen: { host: '127.0.0.1', port: 0 },
    context: async ({ req }) => contextFor(req.headers['x-user']),
  });
  onTestFinished(() => apollo.stop());
  return url;
}
