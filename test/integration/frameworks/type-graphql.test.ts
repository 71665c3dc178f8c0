import 'reflect-metadata';
import { applyCanCan } from 'graphql-cancan';
import {
  Arg,
  Args,
  ArgsType,
  buildSchema,
  Directive,
  Extensions,
  Field,
  FieldResolver,
  InputType,
  ObjectType,
  Query,
  Resolver,
} from 'type-graphql';
import { describe, expect, test } from 'vitest';
import { allBut, everything, forbidden, run } from '../../support/graphql.js';
import { runRecipe } from '../servers/recipe.js';
import { abilityFor, findPost, posts } from '../servers/two-posts.js';

test("the manual's recipe guards reads and loads", async () => {
  const { schema } = await runRecipe('code-first.md', 'type-graphql', {
    findPosts: () => posts,
    loadPosts: (ids) => ids.map(findPost),
    publishPost: (post) => post,
  });
  const [guest, editor] = [abilityFor('guest'), abilityFor('editor')];
  const [news, draft] = [{ title: 'News' }, { title: 'Draft' }];
  expect(await run(schema, guest, '{ posts { title } }')).toEqual({ data: { posts: [news] } });
  expect(await run(schema, editor, '{ posts { title } }')).toEqual({
    data: { posts: [news, draft] },
  });

  const publish = 'mutation { publish(id: "1") { title } }';
  expect(await run(schema, guest, publish)).toEqual({
    data: null,
    errors: [forbidden('publish Post', 'publish')],
  });
  expect(await run(schema, editor, publish)).toEqual({ data: { publish: news } });
});

const Dir = (action = 'see') => Directive(`@canCan(action: "${action}")`);
const Ext = (action = 'see') => Extensions({ directives: { canCan: { action } } });
const OK = 'ok';

@ObjectType()
class Report {
  @Field() @Dir() onProperty: string = OK;
  @Field() onMethod: string = OK;
  @Field() @Ext() onBoth: string = OK;
  @Field() @Ext() @Ext('other') twoExt: string = OK;
  @Field() @Dir() @Dir('other') upperDir: string = OK;
  @Field() @Dir('other') @Dir() lowerDir: string = OK;
}
@ObjectType()
@Dir()
class Base {
  @Field() text: string = OK;
}
@ObjectType()
class Heir extends Base {}
@ObjectType()
@Dir()
class MarkedHeir extends Base {}

@InputType()
class Flags {
  @Field({ nullable: true }) @Ext() ext: boolean;
  @Field({ nullable: true }) @Dir() dir: boolean;
}
@InputType()
class MoreFlags extends Flags {}
@ArgsType()
class FlagArgs {
  @Field({ nullable: true }) @Ext() ext: boolean;
  @Field({ nullable: true }) @Dir() dir: boolean;
}

@Resolver(() => Report)
@Dir()
@Ext()
class Reports {
  @Query(() => String) onClass() {
    return OK;
  }
  @Query(() => String) @Dir() onQuery() {
    return OK;
  }
  @Query(() => Report) report() {
    return new Report();
  }
  @Query(() => Heir) heir() {
    return new Heir();
  }
  @Query(() => MarkedHeir) markedHeir() {
    return new MarkedHeir();
  }
  @Query(() => String) inherited(@Arg('flags') flags: MoreFlags) {
    return flags && OK;
  }
  @Query(() => String) args(@Args() flags: FlagArgs) {
    return flags && OK;
  }
  @Query(() => String) dirParameter(@Arg('all', { nullable: true }) @Dir() all: boolean) {
    return all ? OK : 'ok, some';
  }
  @Query(() => String) extParameter(@Arg('all', { nullable: true }) @Ext() all: boolean) {
    return all ? OK : 'ok, some';
  }
  @FieldResolver() onProperty(): string {
    return OK;
  }
  @FieldResolver() @Dir() onMethod(): string {
    return OK;
  }
  @FieldResolver() @Ext('other') onBoth(): string {
    return OK;
  }
}

describe("the manual's table of placements", async () => {
  const schema = applyCanCan(await buildSchema({ resolvers: [Reports] }));
  const answers = async (ability, source) =>
    JSON.stringify((await run(schema, ability, source)).data).includes(`"${OK}`);
  const isChecked = async (source) => {
    expect(await answers(everything, source)).toBe(true);
    return !(await answers(allBut('see', 'all'), source));
  };

  test.each([
    ['{ onClass }', '{ onQuery }'],
    ['{ report { onMethod } }', '{ report { onProperty } }'],
    ['{ heir { text } }', '{ markedHeir { text } }'],
    ['{ inherited(flags: { ext: true }) }', '{ inherited(flags: { dir: true }) }'],
    ['{ report { twoExt } }', '{ report { upperDir } }'],
    ['{ report { onBoth } }', '{ report { lowerDir } }'],
  ])('%s loses its check, and %s holds', async (lost, holds) => {
    expect([await isChecked(lost), await isChecked(holds)]).toEqual([false, true]);
  });

  test.each([
    ['{ args(ext: true) }', true],
    ['{ args(dir: true) }', true],
    ['{ args }', false],
    ['{ dirParameter(all: true) }', true],
    ['{ dirParameter }', false],
    ['{ extParameter }', true],
  ])('%s is checked: %s', async (source, expected) => {
    expect(await isChecked(source)).toBe(expected);
  });
});
