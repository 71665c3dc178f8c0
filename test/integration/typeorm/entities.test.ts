import { makeExecutableSchema } from '@graphql-tools/schema';
import { graphql } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility } from 'graphql-cancan';
import { scopable, typeormSource } from 'graphql-cancan/typeorm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ids } from '../../adapters/support/invariant.js';
import { Book, Erratum, Note, openLibrary, Review, Topic, Writer } from './library.js';
import { engines } from './open.js';

const typeDefs = /* GraphQL */ `
  type Book @canCan(action: "read") {
    id: Int!
  }
  input AddressInput {
    city: String
  }
  input BookInput {
    origin: AddressInput
    title: String
    code: String
    authorId: Int
    editorId: Int
    editor: Int
  }
  type Query {
    scoped: [Book!]
    fetched: [Book!]
    joined: [Book!]
    joinedWithDeleted: [Book!]
    joinedInPart: [Book!]
    idsOnly: [Book!]
    relationIds: [Book!]
    keyless: [Book!]
    loaded(id: ID! @canCan(action: "read", loads: "Book")): Int
  }
  type Mutation {
    move(floor: Float!): Boolean @canCan(action: "create", builds: "Book")
    create(input: BookInput! @canCan(action: "create", builds: "Book")): Boolean
    update(
      id: ID! @canCan(action: "update", loads: "Book")
      input: BookInput! @canCan(action: "update", builds: "Book")
    ): Boolean
  }
`;

const relations = { author: { profile: true }, loans: true, reviews: true, topics: true };
const BOOKS = [1, 2, 3, 4];
const only = (conditions) => (builder) => void builder.can('manage', 'Book', conditions);
const allBut = (conditions) => (builder) => {
  builder.can('manage', 'Book');
  builder.cannot('manage', 'Book', conditions);
};

describe.each(engines)('TypeORM entities on $name', (engine) => {
  let library, schema, built;
  const sourceOf = (entity) => typeormSource(library.dataSource, { entity });

  beforeAll(async () => {
    library = await openLibrary(engine);
    const books = library.dataSource.getRepository(Book);
    const order = { id: 'ASC' };
    const keep = (_, { newBook }) => Boolean((built = newBook));
    const resolvers = {
      Query: {
        scoped: () => scopable(books, { order }),
        fetched: () => books.find({ order }),
        joined: () => books.find({ order, relations }),
        joinedWithDeleted: async () =>
          (await books.find({ order, relations, withDeleted: true })).slice(0, 4),
        joinedInPart: () =>
          books
            .createQueryBuilder('book')
            .leftJoinAndSelect('book.author', 'author', '1 = 0')
            .orderBy('book.id')
            .getMany(),
        idsOnly: () => books.find({ order, select: { id: true }, loadEagerRelations: false }),
        relationIds: () => books.find({ order, loadRelationIds: { relations: ['author'] } }),
        keyless: () => books.createQueryBuilder('book').select('book.code').getMany(),
        loaded: (_, { book }) => book.id,
      },
      Mutation: { create: keep, move: keep, update: keep },
    };
    const source = typeormSource(({ manager }) => manager, { entity: Book });
    schema = applyCanCan(
      makeExecutableSchema({ typeDefs: [canCanTypeDefs, typeDefs], resolvers }),
      {
        sources: { Book: source },
        values: { 'Mutation.move': ({ floor }) => ({ origin: { floor } }) },
      },
    );
  });
  afterAll(() => library.close());

  async function ask(rules, source) {
    library.queries.length = 0;
    const contextValue = { ability: defineAbility(rules), manager: library.dataSource.manager };
    const { data, errors } = await graphql({ schema, source, contextValue });
    return { data, errors: errors?.map(({ message, extensions }) => extensions.code ?? message) };
  }

  /** The books that the rules permit, on each way in which one can reach a check. */
  async function expectEverywhere(rules, expected) {
    const lists = ['fetched', 'scoped', 'joined', 'joinedWithDeleted', 'joinedInPart', 'idsOnly'];
    for (const list of lists) {
      expect(await ask(rules, `{ ${list} { id } }`)).toEqual({
        data: { [list]: expected.map((id) => ({ id })) },
      });
    }
    const loads = [...BOOKS, 5].map((id) => `b${id}: loaded(id: ${id})`);
    const { data, errors } = await ask(rules, `{ ${loads.join(' ')} }`);
    expect(Object.values(data).filter(Boolean)).toEqual(expected);
    expect(new Set(errors)).toEqual(new Set(['NOT_FOUND']));
  }

  it.each([
    ['a renamed column', { title: 'a' }, [1]],
    ['a column that is not selected', { isSecret: true }, [2]],
    ['an embedded object', { origin: { city: 'Oslo', floor: { $gte: 1 } } }, [1]],
    ['null in an embedded object', { origin: { $not: { city: { $ne: null } } } }, [3, 4]],
    ["a related row's embedded object", { author: { homeAddress: { city: 'Oslo' } } }, [1]],
    ['a key with no property', { authorId: [2, 3] }, [2, 3]],
    ['a to-one relation that is not deleted', { author: { isBanned: true, deletedAt: null } }, [2]],
    ['a to-many relation that is not deleted', { loans: { readerId: 9, deletedAt: null } }, [1]],
    ['a lazy relation', { editor: { isBanned: false } }, [2]],
    ['an eager relation with a composite key', { shelf: { isLocked: false } }, [1, 4]],
    ['the far side of a one-to-one', { author: { profile: { isPublic: true } } }, [1]],
    ['both sides of a many-to-many', { topics: { books: { title: 'a' } } }, [1, 2]],
    ['a relation to one class of a shared table', { reviews: { isHidden: true } }, [1]],
  ])('gives one answer on every path for %s', async (_name, conditions, matching) => {
    await expectEverywhere(only(conditions), matching);
    await expectEverywhere(
      allBut(conditions),
      BOOKS.filter((id) => !matching.includes(id)),
    );
  });

  it.each([
    [{ author: { isBanned: true } }, [2], [1, 4]],
    [{ editor: { isBanned: true } }, [1], [2, 4]],
    [{ author: null }, [4], [1, 2]],
    [{ loans: { readerId: 9 } }, [1], [3, 4]],
    [{ $not: { loans: { readerId: 9 } } }, [3, 4], [1]],
    [{ topics: { books: { $not: { loans: {} } } } }, [], [3, 4]],
  ])('lets a soft-deleted row deny, and never permit: %j', async (conditions, under, beside) => {
    await expectEverywhere(only(conditions), under);
    await expectEverywhere(allBut(conditions), beside);
  });

  it("does not take a soft-deleted row's id for a relation that permits", async () => {
    expect(await ask(allBut({ author: null }), '{ relationIds { id } }')).toEqual({
      data: { relationIds: [{ id: 1 }, { id: 2 }] },
    });
  });

  it('refuses to judge an initializer on an entity with no primary key', async () => {
    expect(await ask(allBut({ title: 'a' }), '{ keyless { __typename } }')).toEqual({
      data: { keyless: null },
      errors: [expect.stringContaining('"title" is what is stored')],
    });
  });

  it('does not read a row again for an initializer, if the source read it', async () => {
    const rules = (builder) => {
      only({ title: 'a' })(builder);
      builder.cannot('read', 'Book', 'id', { title: 'untitled' });
    };
    for (const document of ['{ scoped { id } }', '{ loaded(id: 1) }']) {
      expect((await ask(rules, document)).errors).toBeUndefined();
      expect(library.queries).toHaveLength(1);
    }
  });

  it('does not load a lazy relation', async () => {
    await ask(only({ editor: { isBanned: true } }), '{ fetched { id } }');
    // The list, its rows again for the key's initializer, and the relation.
    expect(library.queries).toHaveLength(3);
  });

  it('shows a predicate a column that is not selected, or refuses it', async () => {
    const rules = allBut((book) => book.isSecret);
    expect(await ask(rules, '{ a: loaded(id: 1) b: loaded(id: 2) }')).toEqual({
      data: { a: 1, b: null },
      errors: ['NOT_FOUND'],
    });
    expect((await ask(rules, '{ scoped { id } }')).errors[0]).toMatch(
      'may not select every column',
    );
  });

  it.each([
    [{ code: 'x' }, /"code" for rule 2 .*values that a transformer changes/],
    [{ code: null }, /"code" for rule 2 .*values that a transformer changes/],
    [{ doubled: 2 }, /"doubled" for rule 2 .*values that a query computes/],
    [{ editor_id: 1 }, /has no column "editor_id"/],
    [{ origin: { town: 'a' } }, /"origin.town" for rule 2 .*"Book.origin" has no column "town"/],
    [{ 'origin.city': 'a' }, /has no column "origin.city"/],
  ])('names the rule that it cannot express: %o', async (conditions, message) => {
    expect(await ask(allBut(conditions), '{ scoped { id } }')).toEqual({
      data: { scoped: null },
      errors: [expect.stringMatching(message)],
    });
  });

  describe('a built entity', () => {
    const errorsOf = async (rules, field) => (await ask(rules, `mutation { ${field} }`)).errors;

    it.each(['author', 'editor'])('is judged by its new %s', async (relation) => {
      const rules = allBut({ [relation]: { isBanned: true } });
      const input = (id) => `input: { ${relation}Id: ${id} }`;
      expect(await errorsOf(rules, `create(${input(1)})`)).toBeUndefined();
      expect(await errorsOf(rules, `create(${input(2)})`)).toEqual(['FORBIDDEN']);
      expect(await errorsOf(rules, `create(${input(3)})`)).toEqual(['FORBIDDEN']);
      expect(await errorsOf(rules, `update(id: 4, ${input(2)})`)).toEqual(['FORBIDDEN']);
      expect(await errorsOf(rules, `update(id: 4, ${input(1)})`)).toBeUndefined();
      expect(built).toBeInstanceOf(Book);
      expect(Object.keys(built).filter((name) => name.includes('__'))).toEqual([]);
    });

    it('is refused where the input sets a relation by its name', async () => {
      const rules = allBut({ editor: { isBanned: true } });
      for (const field of ['update(id: 4, input: { editor: 2 })', 'create(input: { editor: 2 })']) {
        expect(await errorsOf(rules, field)).toEqual([expect.stringContaining('values')]);
      }
    });

    it('keeps its embedded object, and the key that it has no property for', async () => {
      const rules = only({ origin: { city: 'Oslo' }, author: { isBanned: false } });
      expect(await errorsOf(rules, 'update(id: 1, input: { title: "b" })')).toBeUndefined();
      expect(await errorsOf(rules, 'update(id: 2, input: { title: "b" })')).toEqual(['NOT_FOUND']);
    });

    it('is refused where the input replaces an embedded object that a rule reads', async () => {
      const field = 'update(id: 1, input: { origin: { city: "Rome" } })';
      expect(await errorsOf(allBut({ origin: { city: 'Rome' } }), field)).toEqual([
        expect.stringContaining('values'),
      ]);
    });

    it('is judged by the embedded object that values gives, as it would be stored', async () => {
      const rules = allBut({ origin: { floor: 2 } });
      expect(await errorsOf(rules, 'move(floor: 1)')).toBeUndefined();
      expect(await errorsOf(rules, 'move(floor: 2)')).toEqual(['FORBIDDEN']);
      expect(await errorsOf(rules, 'move(floor: 1.9)')).toEqual(['BAD_USER_INPUT']);
    });

    it('is judged as its transformer would store it', async () => {
      const rules = allBut({ code: 'admin' });
      expect(await errorsOf(rules, 'create(input: { code: "USER" })')).toBeUndefined();
      expect(await errorsOf(rules, 'create(input: { code: "ADMIN" })')).toEqual(['FORBIDDEN']);
    });

    it('has no certain value where TypeORM would store another', () => {
      const { asStored } = sourceOf(Book);
      expect(asStored({ isSecret: true, origin: { floor: '2' } })).toEqual({
        isSecret: true,
        origin: { floor: 2 },
      });
      expect(asStored({ isSecret: 1, doubled: 2, origin: { floor: 1.5 } })).toEqual({});
    });
  });

  it('loads an entity with its eager relations, and a soft-deleted one only if asked', async () => {
    const { find } = sourceOf(Book);
    const [book] = await find([{ id: 2 }], {});
    expect(book).toMatchObject({ isSecret: true, authorId: 2, shelf: { isLocked: true } });
    expect(Object.keys(book)).not.toContain('authorId');
    expect(await find([{ id: 5 }], {})).toEqual([]);
    expect(ids(await find([{ id: 5 }], {}, { withDeleted: true }))).toEqual([5]);
  });

  it("gives no property's initial value in place of a column that was not selected", async () => {
    const query = library.dataSource.createQueryBuilder(Book, 'book').where({ id: 1 });
    const [whole] = await sourceOf(Book).query(query).rows();
    const [part] = await sourceOf(Book).query(query.select('book.id')).rows();
    expect([whole.title, part.title]).toEqual(['a', undefined]);
  });

  it('serves many parents by a key that has no property', async () => {
    const books = library.dataSource.getRepository(Book);
    const query = sourceOf(Book).query(scopable(books, { relations: { topics: true }, take: 1 }));
    const each = query.perParent(['authorId'], [{ authorId: 2 }, { authorId: 1 }]);
    expect((await each.rows()).map(([{ id, topics }]) => [id, topics.length])).toEqual([
      [2, 1],
      [1, 2],
    ]);
    expect(await each.counts()).toEqual([1, 1]);
  });

  it('sends keys through their transformer', async () => {
    const topics = sourceOf(Topic);
    expect(await topics.load(['t2', 't9'], {}, { by: 'id' })).toEqual([{ id: 't2', name: 'dogs' }]);
    const scope = defineAbility(only({ books: { id: 2 } })).accessibleBy('read', 'Book');
    expect(await topics.matchRelation(scope, [{ id: 't1' }, { id: 't2' }])).toEqual([false, true]);
  });

  describe('single-table inheritance', () => {
    const select = (subject, from, conditions) =>
      sourceOf(subject)
        .query(library.dataSource.createQueryBuilder(from, 'note').where('1 = 0 or 1 = 1'))
        .where(defineAbility(only(conditions)).accessibleBy('read', 'Book'));

    it('scopes a class with its subclasses, or one of them', async () => {
      const hidden = { isHidden: true, book: {} };
      const notes = await select(Note, Note, hidden).rows({ offset: 0, limit: 9 });
      expect(notes.map(({ constructor }) => constructor)).toEqual([Review, Erratum]);
      expect(ids(await select(Note, Erratum, hidden).rows())).toEqual([2]);
      expect(await select(Erratum, Erratum, { page: { $gt: 0 } }).count()).toBe(2);
      expect(ids(await sourceOf(Review).find([{ id: 1 }, { id: 2 }], {}))).toEqual([1]);
    });

    it("refuses a subclass's column or rules for the rows of its parent", () => {
      expect(() => select(Note, Note, { stars: 5 })).toThrow('"Note" has no column "stars"');
      expect(() => select(Review, Note, { isHidden: true })).toThrow('that entity directly');
    });
  });

  it('keeps an "or" from reaching soft-deleted rows', async () => {
    const query = sourceOf(Writer)
      .query(library.dataSource.createQueryBuilder(Writer, 'w').where('w.id = 1 or w.id > 1'))
      .where(defineAbility(only({ isBanned: true })).accessibleBy('read', 'Book'));
    expect(ids(await query.rows())).toEqual([2]);
  });
});
