import {
  Args,
  ArgsType,
  Directive,
  Extensions,
  Field,
  InputType,
  Int,
  InterfaceType,
  IntersectionType,
  Mutation,
  ObjectType,
  OmitType,
  Parent,
  PartialType,
  PickType,
  Query,
  ResolveField,
  Resolver,
} from '@nestjs/graphql';
import { CanCan } from 'graphql-cancan/nestjs';
import { describe, expect, it } from 'vitest';
import { defineAbility } from 'graphql-cancan';
import { posts, start } from './app.js';
import { forbidden } from './client.js';

const sdl = (args) =>
  Object.entries(args).map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
const SPELLINGS = {
  '@CanCan': CanCan,
  '@Extensions': (canCan) => Extensions({ directives: { canCan } }),
  '@Directive': (args) => Directive(`@canCan(${sdl(args)})`),
};

/** The header lists the actions that the user may do to anything. */
const canCan = {
  ability: ({ req }) =>
    defineAbility(({ can }) => {
      can('read', ['Post', 'Featured'], { published: true });
      for (const action of req.headers.authorization?.split(',') ?? []) can(action, 'all');
    }),
};

function listing(type) {
  @Resolver()
  class Listing {
    @Query(() => [type]) posts() {
      return posts;
    }
  }
  return Listing;
}

describe.each(Object.entries(SPELLINGS))('%s', (_, Check) => {
  it('guards a field of an @ArgsType, and each field of a guarded one', async () => {
    @ArgsType()
    class Filter {
      @Field({ nullable: true }) @Check({ action: 'review' }) drafts: boolean;
    }
    @ArgsType()
    @Check({ action: 'page' })
    class Page {
      @Field(() => Int, { nullable: true }) skip: number;
    }
    @Resolver()
    class Counts {
      @Query(() => Int) count(@Args() filter: Filter, @Args() page: Page) {
        return filter.drafts ? 2 : 1 - (page.skip ?? 0);
      }
    }
    const { ask } = await start([Counts], { canCan });
    expect(await ask('{ count }')).toEqual({ data: { count: 1 } });
    expect(await ask('{ count(drafts: true) }')).toEqual(forbidden('count'));
    expect(await ask('{ count(drafts: true) }', 'review')).toEqual({ data: { count: 2 } });
    expect(await ask('{ count(skip: 1) }')).toEqual(forbidden('count'));
    expect(await ask('{ count(skip: 1) }', 'page')).toEqual({ data: { count: 0 } });
  });

  it('repeats, beside other directives in extensions', async () => {
    @Resolver()
    class Stats {
      @Query(() => Int)
      @Extensions({ directives: { other: {} } })
      @Check({ action: 'a' })
      @Check({ action: 'b' })
      stats() {
        return 5;
      }
    }
    const { ask } = await start([Stats], { canCan });
    expect(await ask('{ stats }', 'a')).toEqual(forbidden('stats'));
    expect(await ask('{ stats }', 'b')).toEqual(forbidden('stats'));
    expect(await ask('{ stats }', 'a,b')).toEqual({ data: { stats: 5 } });
  });

  it("adds a subclass's checks to its parent's, on a field that is declared again too", async () => {
    @ObjectType()
    @Check({ action: 'read' })
    class Post {
      @Field(() => Int) id: number;
      @Field(() => Int, { nullable: true }) @Check({ action: 'audit' }) revenue: number;
    }
    @ObjectType()
    @Check({ action: 'feature' })
    class Featured extends Post {
      @Field(() => Int, { nullable: true, description: 'In cents' }) revenue: number = undefined;
    }
    const { ask } = await start([listing(Featured)], { canCan });
    const query = '{ posts { id revenue } }';
    expect(await ask(query)).toEqual({ data: { posts: [] } });
    expect(await ask(query, 'feature')).toEqual({ data: { posts: [{ id: 1, revenue: null }] } });
    expect(await ask(query, 'feature,audit')).toEqual({
      data: { posts: [{ id: 1, revenue: 10 }] },
    });
  });

  it.each([
    ['PickType of an inherited field', (Post) => PickType(Post, ['id'])],
    ['OmitType', (Post) => OmitType(Post, ['title'])],
    ['PartialType of PickType', (Post) => PartialType(PickType(Post, ['id']))],
    ['IntersectionType, first', (Post, Tag) => IntersectionType(PickType(Post, ['id']), Tag)],
    ['IntersectionType, second', (Post, Tag) => IntersectionType(PartialType(Tag), Post)],
  ])("keeps a class's check through %s", async (_, map) => {
    @ObjectType({ isAbstract: true })
    class Row {
      @Field(() => Int) id: number;
    }
    @ObjectType()
    @Check({ action: 'read' })
    class Post extends Row {
      @Field() title: string;
    }
    @ObjectType()
    class Tag extends Row {}
    @ObjectType()
    class Teaser extends map(Post, Tag) {}
    @ObjectType()
    class TagTeaser extends PickType(Tag, ['id']) {}
    @Resolver()
    class Tags {
      @Query(() => [TagTeaser]) tags() {
        return posts;
      }
    }
    const { ask } = await start([listing(Teaser), Tags], { canCan });
    const both = [{ id: 1 }, { id: 2 }];
    expect(await ask('{ posts { id } tags { id } }')).toEqual({
      data: { posts: [{ id: 1 }], tags: both },
    });
    expect(await ask('{ posts { id } }', 'read')).toEqual({ data: { posts: both } });
  });

  it("keeps an input's check through PartialType", async () => {
    @InputType()
    @Check({ action: 'moderate' })
    class Moderation {
      @Field() hidden: boolean;
    }
    @InputType()
    class Patch extends PartialType(Moderation) {}
    @Resolver()
    class Patches {
      @Query(() => Boolean) hide(@Args('patch') patch: Patch) {
        return patch.hidden;
      }
    }
    const { ask } = await start([Patches], { canCan });
    const query = '{ hide(patch: { hidden: true }) }';
    expect(await ask(query)).toEqual(forbidden('hide'));
    expect(await ask(query, 'moderate')).toEqual({ data: { hide: true } });
  });

  it.each([
    ['PartialType', (Filter) => PartialType(Filter)],
    ['OmitType of PickType', (Filter) => OmitType(PickType(Filter, ['drafts']), [])],
    ['IntersectionType', (Filter, Page) => IntersectionType(Page, Filter)],
    ['an input and back', (Filter) => PartialType(PartialType(Filter, InputType), ArgsType)],
  ])("keeps an @ArgsType's checks through %s", async (_, map) => {
    @ArgsType()
    @Check({ action: 'filter' })
    class Filter {
      @Field({ nullable: true }) @Check({ action: 'review' }) drafts: boolean;
    }
    @ArgsType()
    class Page {
      @Field(() => Int, { nullable: true }) skip: number;
    }
    @ArgsType()
    class Mapped extends map(Filter, Page) {}
    @Resolver()
    class Counts {
      @Query(() => Int) count(@Args() filter: Mapped) {
        return filter.drafts ? 2 : 1;
      }
    }
    const { ask } = await start([Counts], { canCan });
    const query = '{ count(drafts: true) }';
    expect(await ask('{ count }')).toEqual({ data: { count: 1 } });
    expect(await ask(query, 'filter')).toEqual(forbidden('count'));
    expect(await ask(query, 'review')).toEqual(forbidden('count'));
    expect(await ask(query, 'filter,review')).toEqual({ data: { count: 2 } });
  });

  it('keeps the checks in a mapped type that is named with no subclass', async () => {
    @ObjectType()
    @Check({ action: 'read' })
    class Post {
      @Field(() => Int) id: number;
    }
    const Teaser = PickType(Post, ['id'], () => ObjectType('Teaser'));
    const { ask } = await start([listing(Teaser)], { canCan });
    expect(await ask('{ posts { id } }')).toEqual({ data: { posts: [{ id: 1 }] } });
    expect(await ask('{ posts { id } }', 'read')).toEqual({
      data: { posts: [{ id: 1 }, { id: 2 }] },
    });
  });

  it("guards each method of a @Resolver class, and no other class's", async () => {
    @Resolver({ isAbstract: true })
    class Base {
      @Query(() => Int) inherited() {
        return 1;
      }
    }
    @Resolver()
    @Check({ action: 'admin' })
    class Admin extends Base {
      @Mutation(() => Int) own() {
        return 2;
      }
      @Query(() => Int) @Check({ action: null }) exempt() {
        return 3;
      }
    }
    @Resolver()
    class Other {
      @Query(() => Int) other() {
        return 4;
      }
    }
    const { ask } = await start([Admin, Other], { canCan });
    expect(await ask('{ inherited }')).toEqual(forbidden('inherited'));
    expect(await ask('mutation { own }')).toEqual(forbidden('own'));
    expect(await ask('{ exempt other }')).toEqual({ data: { exempt: 3, other: 4 } });
    expect(await ask('{ inherited }', 'admin')).toEqual({ data: { inherited: 1 } });
    expect(await ask('mutation { own }', 'admin')).toEqual({ data: { own: 2 } });
  });

  it("applies a @ResolveField's check and its property's, in a mapped type too", async () => {
    @ObjectType()
    class Post {
      @Field(() => Int, { nullable: true }) @Check({ action: 'a' }) revenue: number;
    }
    @ObjectType()
    class Summary extends PickType(Post, ['revenue']) {}
    @Resolver(() => Post)
    class Posts {
      @Query(() => Post) post() {
        return posts[0];
      }
      @Query(() => Summary) summary() {
        return posts[0];
      }
      @ResolveField(() => Int, { nullable: true }) @Check({ action: 'b' }) revenue(@Parent() post) {
        return post.revenue;
      }
    }
    const { ask } = await start([Posts], { canCan });
    const query = '{ post { revenue } summary { revenue } }';
    const answer = (revenue) => ({ data: { post: { revenue }, summary: { revenue } } });
    expect(await ask(query, 'a')).toEqual(answer(null));
    expect(await ask(query, 'b')).toEqual(answer(null));
    expect(await ask(query, 'a,b')).toEqual(answer(10));
  });
});

it('guards one @Args parameter, when it is used, by its name in the schema', async () => {
  @Resolver()
  class Counts {
    @Query(() => Int)
    count(
      @Args('from', { nullable: true }) from: number,
      @CanCan({ action: 'review', subject: 'Post' })
      @Args({ name: 'drafts', nullable: true })
      all: boolean,
    ) {
      return (all ? 2 : 1) - from;
    }
  }
  const ability = ({ req }) =>
    defineAbility(({ can }) => void can('review', 'Post', [req.headers.authorization ?? 'all']));
  const { ask } = await start([Counts], { canCan: { ability } });
  expect(await ask('{ count(from: 0) }')).toEqual({ data: { count: 1 } });
  expect(await ask('{ count(from: 0, drafts: true) }')).toEqual(forbidden('count'));
  expect(await ask('{ count(from: 0, drafts: true) }', 'drafts')).toEqual({ data: { count: 2 } });
});

it("keeps an overridden method's check, but not its exemption", async () => {
  @Resolver({ isAbstract: true })
  class Base {
    @Query(() => Int) @CanCan({ action: 'a' }) guarded() {
      return 1;
    }
    @Query(() => Int) @CanCan({ action: null }) open() {
      return 1;
    }
  }
  @Resolver()
  @CanCan({ action: 'b' })
  class Derived extends Base {
    @Query(() => Int) guarded() {
      return 2;
    }
    @Query(() => Int) open() {
      return 2;
    }
  }
  const { ask } = await start([Derived], { canCan });
  expect(await ask('{ guarded }', 'b')).toEqual(forbidden('guarded'));
  expect(await ask('{ open }')).toEqual(forbidden('open'));
  expect(await ask('{ guarded open }', 'a,b')).toEqual({ data: { guarded: 2, open: 2 } });
});

it("guards an interface's implementers, and a type that is mapped from one", async () => {
  @InterfaceType()
  @CanCan({ action: 'read' })
  abstract class Node {
    @Field(() => Int) id: number;
  }
  @ObjectType({ implements: () => [Node] })
  class Post {
    @Field(() => Int) id: number;
  }
  @ObjectType()
  class Teaser extends PickType(Post, ['id']) {}
  @Resolver()
  class Teasers {
    @Query(() => [Teaser]) teasers() {
      return posts;
    }
  }
  const { ask } = await start([listing(Post), Teasers], { canCan });
  expect(await ask('{ posts { id } teasers { id } }')).toEqual({
    data: { posts: [{ id: 1 }], teasers: [{ id: 1 }] },
  });
});

it("gives an input the actions on an object type's fields, and not the type's", async () => {
  @ObjectType()
  @CanCan({ action: 'read' })
  class Post {
    @Field() title: string;
    @Field(() => Int) @CanCan({ action: 'audit' }) revenue: number;
  }
  @InputType()
  class Patch extends PartialType(Post, InputType) {}
  @Resolver()
  class Patches {
    @Query(() => Int) size(@Args('patch') patch: Patch) {
      return Object.keys(patch).length;
    }
  }
  const { ask } = await start([Patches], { canCan });
  expect(await ask('{ size(patch: { title: "A" }) }')).toEqual({ data: { size: 1 } });
  expect(await ask('{ size(patch: { revenue: 1 }) }')).toEqual(forbidden('size'));
  expect(await ask('{ size(patch: { revenue: 1 }) }', 'audit')).toEqual({ data: { size: 1 } });
});

it('answers a hint on a @Field', async () => {
  @ObjectType()
  @CanCan({ action: 'read' })
  class Post {
    @Field() @Directive('@canCanHint(action: "update")') canUpdate: boolean;
  }
  const { ask } = await start([listing(Post)], { canCan });
  expect(await ask('{ posts { canUpdate } }')).toEqual({ data: { posts: [{ canUpdate: false }] } });
  expect(await ask('{ posts { canUpdate } }', 'update')).toEqual({
    data: { posts: [{ canUpdate: true }] },
  });
});

it("a public resolver class leaves its records' attribute rules on", async () => {
  @ObjectType()
  @CanCan({ action: 'read' })
  class Person {
    @Field({ nullable: true }) email: string;
  }
  @Resolver(() => Person)
  @CanCan({ action: null })
  class People {
    @Query(() => Person) me() {
      return {};
    }
    @ResolveField(() => String, { nullable: true }) email() {
      return 'hidden@example.com';
    }
  }
  const ability = () =>
    defineAbility(({ can, cannot }) => {
      can('read', 'Person');
      cannot('read', 'Person', 'email');
    });
  const { ask } = await start([People], { canCan: { ability, strict: true } });
  expect((await ask('{ me { email } }')).data).toEqual({ me: { email: null } });
});
