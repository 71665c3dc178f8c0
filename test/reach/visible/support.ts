import {
  buildClientSchema,
  GraphQLSchema,
  introspectionFromSchema,
  isIntrospectionType,
  isSpecifiedScalarType,
  printType,
  validateSchema,
} from 'graphql';
import { verifyCanCan, visibleSchema } from 'graphql-cancan';
import { expect } from 'vitest';
import { run } from '../../support/graphql.js';

/** The viewer's schema, which must be valid and guarded. */
export function viewFor(schema, ability) {
  const view = visibleSchema(schema, ability);
  // A copy of a schema that has been validated is taken on trust.
  const untrusted = new GraphQLSchema({ ...view.toConfig(), assumeValid: false });
  expect(validateSchema(untrusted).map(String)).toEqual([]);
  verifyCanCan(view);
  return view;
}

/** What introspection tells the viewer: a line for each type, sorted, without placeholders' prose. */
export function typesSeen(schema, ability) {
  const client = buildClientSchema(introspectionFromSchema(viewFor(schema, ability)));
  return Object.values(client.getTypeMap())
    .filter((type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type))
    .map((type) => printType(type).replaceAll(/"""A placeholder.*"""/g, ''))
    .map((text) => text.replaceAll(/\s+/g, ' ').replaceAll(/= \{ (.*?) \}/g, '= {$1}'))
    .sort();
}

/** The response from the viewer's schema, which must be the whole schema's too. */
export async function sameResponse(schema, ability, source, more?) {
  const response = await run(viewFor(schema, ability), ability, source, more);
  expect(response).toEqual(await run(schema, ability, source, more));
  return response;
}
