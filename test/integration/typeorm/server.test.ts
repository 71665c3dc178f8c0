import { makeExecutableSchema } from '@graphql-tools/schema';
import { graphql } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility, resolveRelation } from 'graphql-cancan';
import { scopable, typeormSource } from 'graphql-cancan/typeorm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Book, openLibrary, Writer } from './library.js';
import { engines } from './open.js';

const typeDefs = /* GraphQL */ `
  type Writer @canCan(action: null) {
    id: Int!
    books: [Book!]
  }
  type Book @canCan(action: "read") {
    id: Int!
    title: String
    author: Writer
  }
  input BookInput {
    id: Int
    title: String
    authorId: Int
  }
  type Query {
    writers: [Writer!]
  }
  type Mutation {
    create(input: BookInput! @canCan(action: "create", builds: "Book")): Book
    update(
      id: ID! @canCan(action: "update", loads: "Book")
      input: BookInput! @canCan(action: "update", builds: "Book")
      storeAs: Int
    ): Book
  }
`;

const save = (_, { newBook, storeAs = newBook.authorId }, { manager }) =>
  manager.save(Book, Object.assign(newBook, { author: { id: storeAs } }));

const resolvers = {
  Query: {
    writers: (_, __, { manager }) => manager.createQueryBuilder(Writer, 'w').orderBy('w.id'),
  },
  Writer: {
    books: resolveRelation({ from: 'id', to: 'authorId' }, (_, { manager }) =>
      scopable(manager.getRepository(Book), { order: { id: 'ASC' }, take: 1 }),
    ),
  },
  Book: {
    author: resolveRelation({ from: 'authorId', to: 'id' }, (_, { manager }) =>
      scopable(manager.getRepository(Writer)),
    ),
  },
  Mutation: { create: save, update: save },
};

const sourceOf = (entity) => typeormSource(({ manager }) => manager, { entity });
const ability = defineAbility(({ can, cannot }) => {
  can('manage', 'Book');
  cannot('manage', 'Book', { author: { isBanned: true } });
});

describe.each(engines)('TypeORM in a server on $name', (engine) => {
  let library, schema;
  beforeAll(async () => {
    library = await openLibrary(engine);
    schema = applyCanCan(
      makeExecutableSchema({ typeDefs: [canCanTypeDefs, typeDefs], resolvers }),
      {
        sources: { Book: sourceOf(Book), Writer: sourceOf(Writer) },
        transaction: (context, run) =>
          context.manager.transaction((manager) => run({ ...context, manager })),
      },
    );
  });
  afterAll(() => library.close());

  async function ask(source) {
    library.queries.length = 0;
    const contextValue = { ability, manager: library.dataSource.manager };
    const { data, errors } = await graphql({ schema, source, contextValue });
    return { data, errors: errors?.map(({ message, extensions }) => extensions.code ?? message) };
  }
  const titleOf = async (id) =>
    (await library.dataSource.manager.findOne(Book, { where: { id }, withDeleted: true })).title;

  it('resolves relations whose key has no property, with one statement for each level', async () => {
    expect(await ask('{ writers { id books { id author { id } } } }')).toEqual({
      data: {
        writers: [
          { id: 1, books: [{ id: 1, author: { id: 1 } }] },
          { id: 2, books: [] },
        ],
      },
    });
    expect(library.queries).toHaveLength(3);
  });

  it('commits a permitted write, and rolls back one that stores something else', async () => {
    const update = (rest) => ask(`mutation { update(id: 1, ${rest}) { title } }`);
    expect(await update('input: { title: "b" }')).toEqual({ data: { update: { title: 'b' } } });
    expect(await update('input: { title: "c" }, storeAs: 2')).toEqual({
      data: { update: null },
      errors: ['FORBIDDEN'],
    });
    expect(await titleOf(1)).toBe('b');
  });

  it('creates a row, but not over a soft-deleted one', async () => {
    const create = (id) =>
      ask(`mutation { create(input: { id: ${id}, title: "new", authorId: 1 }) { id } }`);
    expect(await create(6)).toEqual({ data: { create: { id: 6 } } });
    expect(await create(5)).toEqual({ data: { create: null }, errors: ['BAD_USER_INPUT'] });
    expect([await titleOf(6), await titleOf(5)]).toEqual(['new', null]);
  });
});
