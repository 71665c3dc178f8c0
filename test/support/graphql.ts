// Builds guarded schemas and runs requests, through the package's public entry point only.
import { makeExecutableSchema } from '@graphql-tools/schema';
import { graphql, graphqlSync, versionInfo } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility } from 'graphql-cancan';

export const unguarded = (sdl, resolvers = {}) =>
  makeExecutableSchema({ typeDefs: [canCanTypeDefs, sdl], resolvers });

export const guarded = (sdl, resolvers = {}, options = {}) =>
  applyCanCan(unguarded(sdl, resolvers), options);

export const everything = defineAbility(({ can }) => void can('manage', 'all'));
export const nothing = defineAbility(() => {});

/** An ability with one `can`: `only('read', 'Post', { published: true })`. */
export const only = (...rule) => defineAbility(({ can }) => void can(...rule));

/** An ability that permits everything but one `cannot`: `allBut('read', 'User', 'email')`. */
export const allBut = (...rule) =>
  defineAbility(({ can, cannot }) => {
    can('manage', 'all');
    cannot(...rule);
  });

/** The whole response as a client gets it, less the errors' locations. */
export function plain(result) {
  const response = JSON.parse(JSON.stringify(result));
  for (const error of response.errors ?? []) delete error.locations;
  return response;
}

/** `more` is for graphql's other arguments, such as `variableValues` or another `contextValue`. */
export const run = async (schema, ability, source, more = {}) =>
  plain(await graphql({ schema, source, contextValue: { ability }, ...more }));

/** As `run`, but throws if anything on the way is a promise. */
export const runSync = (schema, ability, source, more = {}) =>
  plain(graphqlSync({ schema, source, contextValue: { ability }, ...more }));

/** The default error of a denial: `forbidden('read User.email', 'user', 'email')`. */
export const forbidden = (what, ...path) => ({
  message: `Not authorized to ${what}.`,
  path,
  extensions: { code: 'FORBIDDEN' },
});

export const notFound = (subject, ...path) => ({
  message: `${subject} not found.`,
  path,
  extensions: { code: 'NOT_FOUND' },
});

/** The `coordinate: message` lines of the start-up error that `start` throws; none if it starts. */
export function problemsOf(start) {
  try {
    start();
    return [];
  } catch (error) {
    const [heading, ...lines] = error.message.split('\n- ');
    if (!/^(applyCanCan|verifyCanCan) found \d+ problems?:$/.test(heading)) throw error;
    return lines;
  }
}

/** The variables as resolvers get them, which graphql 17 keeps one level down. */
export const variablesIn = ({ variableValues }) =>
  versionInfo.major < 17 ? variableValues : variableValues.coerced;
