import { buildSchema } from 'graphql';
import { applyCanCan, canCanTypeDefs } from 'graphql-cancan';
import { problemsOf } from '../support/graphql.js';

/** Skips graphql's own check of the SDL, as federation and many build tools do. */
export const unvalidated = (sdl) => buildSchema(canCanTypeDefs + sdl, { assumeValidSDL: true });

export const problemsIn = (sdl, options = {}) =>
  problemsOf(() => applyCanCan(unvalidated(sdl), options));

export const POST = 'type Post @canCan(action: "read") { id: ID }';

export const loaders = { Post: () => [] };
