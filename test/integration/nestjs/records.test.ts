import { ValidationPipe } from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import {
  Args,
  ArgsType,
  Field,
  InputType,
  Int,
  Mutation,
  Query,
  ResolveField,
  Resolver,
} from '@nestjs/graphql';
import { Type } from 'class-transformer';
import { IsInt, IsOptional, MinLength, ValidateNested } from 'class-validator';
import { Built, CanCan, Loaded } from 'graphql-cancan/nestjs';
import { describe, expect, it } from 'vitest';
import { DRIVERS, posts, start } from './app.js';
import { forbidden } from './client.js';
import { Post } from './post.js';

@ArgsType()
class PostArgs {
  @Field(() => Int) @IsInt() @CanCan({ action: 'update', loads: 'Post' }) id: number;
}
@InputType()
class Patch {
  @Field() @MinLength(3) title: string;
}
@InputType()
class Edit {
  @Field(() => Int) @IsInt() @CanCan({ loads: 'Post' }) id: number;
  @Field()
  @ValidateNested()
  @Type(() => Patch)
  @CanCan({ action: 'update', builds: 'Post' })
  patch: Patch;
}
@ArgsType()
class Edits {
  @Field(() => [Edit]) @ValidateNested() @Type(() => Edit) edits: Edit[];
}
@InputType()
class NewPost {
  @Field(() => Int, { name: 'author', nullable: true }) @IsOptional() authorId: number;
}
@ArgsType()
class NewPostArgs {
  @Field(() => Int, { name: 'author' }) authorId: number;
}

@Resolver(() => Post)
class Posts {
  @Query(() => Post) first() {
    return posts[0];
  }
  @Query(() => Int) unbuilt(@Args('input') input: NewPost) {
    return Object.keys(input).length;
  }
  @Query(() => String) title(@Args() args: PostArgs, @Loaded('post') post: Post) {
    return `${Object.keys(args)} ${post.title} ${post === posts[0]}`;
  }
  @ResolveField(() => String) other(@Args() args: PostArgs, @Loaded('post') post: Post) {
    return post.title;
  }
  @Mutation(() => String)
  edit(
    @Args('input') input: Edit,
    @Loaded('input.post') post: Post,
    @Built('input.newPost') newPost: Post,
  ) {
    return `${Object.keys(input)}: ${post.title} to ${newPost.title}`;
  }
  @Mutation(() => [Post]) editAll(@Args() args: Edits, @Built('edits.newPost') newPosts: Post[]) {
    return newPosts;
  }
  @Mutation(() => String)
  create(
    @Args('input') @CanCan({ action: 'create', builds: 'Post' }) input: NewPost,
    @Built('newPost') post,
  ) {
    return JSON.stringify(post);
  }
  @Mutation(() => String)
  @CanCan({ action: 'create', builds: 'Post' })
  createFlat(@Args() args: NewPostArgs, @Built('newPost') post) {
    return JSON.stringify(post);
  }
}

const strict = {
  provide: APP_PIPE,
  useValue: new ValidationPipe({
    whitelist: true,
    forbidNonWhitelisted: true,
    transform: true,
    validateCustomDecorators: true,
  }),
};

describe.each(DRIVERS)('%s', (driver) => {
  it('gives pipes what the client sent, and parameters the records', async () => {
    const { ask } = await start([Posts, strict], { driver });
    expect(await ask('{ title(id: 1) first { other(id: 2) } }', 7)).toEqual({
      data: { title: 'id Published true', first: { other: 'Draft' } },
    });
    expect(await ask('{ title(id: 1) }', 8)).toEqual(forbidden('title'));
    expect(await ask('{ first { other(id: 1) } }', 8)).toEqual(forbidden('first.other'));
  });

  it('does so at any depth, and still rejects bad input', async () => {
    const { ask } = await start([Posts, strict], { driver });
    const edit = (title) => `mutation { edit(input: { id: 1, patch: { title: "${title}" } }) }`;
    const invalid = driver === 'Apollo' ? 'BAD_REQUEST' : 'Bad Request Exception';
    expect(await ask(edit('New'), 7)).toEqual({ data: { edit: 'id,patch: Published to New' } });
    expect(await ask(edit('New'), 8)).toEqual(forbidden('edit'));
    expect(await ask(edit('N'), 7)).toEqual({ data: null, errors: [`${invalid} at edit`] });
    const edits = '[{ id: 1, patch: { title: "One" } }, { id: 2, patch: { title: "Two" } }]';
    expect(await ask(`mutation { editAll(edits: ${edits}) { title } }`, 7)).toEqual({
      data: { editAll: [{ title: 'One' }, { title: 'Two' }] },
    });
  });

  it("builds a renamed field under its property's name", async () => {
    const { ask } = await start([Posts], { driver });
    const saved = '{"authorId":7}';
    expect(await ask('mutation { create(input: { author: 7 }) }', 7)).toEqual({
      data: { create: saved },
    });
    expect(await ask('mutation { create(input: { author: 8 }) }', 7)).toEqual(forbidden('create'));
    expect(await ask('mutation { createFlat(author: 7) }', 7)).toEqual({
      data: { createFlat: saved },
    });
    expect(await ask('mutation { createFlat(author: 8) }', 7)).toEqual(forbidden('createFlat'));
  });
});
