import {
  GraphQLID,
  GraphQLInt,
  GraphQLObjectType,
  GraphQLScalarType,
  GraphQLSchema,
} from 'graphql';
import { applyCanCan } from 'graphql-cancan';
import { expect, it } from 'vitest';
import { everything, run, unguarded } from '../../support/graphql.js';

const SDL = `directive @cost(weight: Int) on FIELD_DEFINITION
  scalar Day
  enum Order { NEW }
  input Filter { day: Day }
  interface Node { id: ID }
  union Item = Post
  type Post implements Node @canCan(action: "read") { id: ID }
  type Query { posts(filter: Filter, order: Order): [Item] }`;

it.each([
  ['the schema', (schema) => schema],
  ...['Day', 'Order', 'Filter', 'Node', 'Item', 'Post'].map((name) => [
    name,
    (schema) => schema.getType(name),
  ]),
  ['a field', (schema) => schema.getQueryType().getFields().posts],
  ["an interface's field", (schema) => schema.getType('Node').getFields().id],
  ['an argument', (schema) => schema.getQueryType().getFields().posts.args[0]],
  ['an input field', (schema) => schema.getType('Filter').getFields().day],
  ['an enum value', (schema) => schema.getType('Order').getValue('NEW')],
  ['a directive', (schema) => schema.getDirective('cost')],
  ["a directive's argument", (schema) => schema.getDirective('cost').args[0]],
])('what another library hung on %s survives', (_, find) => {
  const [original, symbol, value] = [unguarded(SDL), Symbol(), {}];
  Object.assign(find(original), { named: value, [symbol]: value, extensions: { value } });
  Object.defineProperty(find(original), 'hidden', { get: () => value });

  const copy = find(applyCanCan(applyCanCan(original)));
  expect(copy).not.toBe(find(original));
  for (const kept of [copy.named, copy[symbol], copy.hidden, copy.extensions.value])
    expect(kept).toBe(value);
});

it('a resolver gets the default values that it got unguarded', async () => {
  const Cents = new GraphQLScalarType({ name: 'Cents', parseValue: (euros) => euros * 100 });
  const received = [];
  const fields = {
    count: {
      type: GraphQLInt,
      args: { id: { type: GraphQLID, defaultValue: 1 }, over: { type: Cents, defaultValue: 500 } },
      resolve: (_, args) => received.push({ ...args }),
    },
    secret: { type: GraphQLInt, extensions: { directives: { canCan: { action: 'call' } } } },
  };
  const schema = new GraphQLSchema({ query: new GraphQLObjectType({ name: 'Query', fields }) });
  await run(applyCanCan(schema), everything, '{ count }');
  expect(received).toEqual([{ id: 1, over: 500 }]);
});
