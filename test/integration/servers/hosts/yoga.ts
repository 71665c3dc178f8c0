import { createServer } from 'node:http';
import { addDebugExtensions } from 'graphql-cancan';
import { createYoga, handleStreamOrSingleExecutionResult } from 'graphql-yoga';
import { addWebSockets, listenOnLoopback } from './listen.js';

const debugHooks = (args) => (payload) =>
  handleStreamOrSingleExecutionResult(payload, ({ result, setResult }) =>
    setResult(addDebugExtensions(result, args)),
  );
const useCanCanDebug = {
  onExecute: ({ args }) => ({ onExecuteDone: debugHooks(args) }),
  onSubscribe: ({ args }) => ({ onSubscribeResult: debugHooks(args) }),
};

export function startYoga({ schema, contextFor }, plugins = []) {
  const yoga = createYoga({
    schema,
    context: ({ request, connectionParams }) =>
      contextFor(connectionParams?.user ?? request?.headers.get('x-user')),
    plugins: [...plugins, useCanCanDebug],
    batching: true,
    graphiql: false,
    landingPage: false,
    logging: false,
  });
  const server = createServer(yoga);

  addWebSockets(server, {
    execute: (args) => args.rootValue.execute(args),
    subscribe: (args) => args.rootValue.subscribe(args),
    async onSubscribe({ connectionParams }, _id, { query, variables }) {
      const { schema, parse, validate, contextFactory, execute, subscribe } = yoga.getEnveloped({
        connectionParams,
      });
      const document = parse(query);
      const errors = validate(schema, document);
      if (errors.length > 0) return errors;
      return {
        schema,
        document,
        variableValues: variables,
        contextValue: await contextFactory(),
        rootValue: { execute, subscribe },
      };
    },
  });
  return listenOnLoopback(server);
}
