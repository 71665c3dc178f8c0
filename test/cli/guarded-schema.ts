import { buildSchema } from 'graphql';
import { applyCanCan } from 'graphql-cancan';

export const schema = applyCanCan(
  buildSchema('type Query { post: Post, version: Int } type Post { id: ID }'),
  { defaultAction: 'show' },
);

// As a connection pool would.
setInterval(() => {}, 1000);
