// Built records whose loaded ones are Sequelize instances and Mongoose documents. Neither library
// connects: each is stopped where it would hand its statement to a driver.
import { changesOf, defineAbility } from 'graphql-cancan';
import mongoose from 'mongoose';
import { DataTypes, Sequelize } from 'sequelize';
import { describe, expect, it, vi } from 'vitest';
import { forbidden, guarded, run } from '../../support/graphql.js';

const ROW = { id: 1, title: 'Old', authorId: 7, tags: ['a'] };

function withSequelize() {
  const sequelize = new Sequelize({ dialect: 'postgres' });
  const Post = sequelize.define(
    'Post',
    {
      title: DataTypes.STRING,
      authorId: DataTypes.INTEGER,
      tags: DataTypes.ARRAY(DataTypes.STRING),
      isMine: {
        type: DataTypes.VIRTUAL,
        get() {
          return this.getDataValue('authorId') === 7;
        },
      },
    },
    { timestamps: false },
  );
  const statements = [];
  vi.spyOn(sequelize.getQueryInterface(), 'update').mockImplementation(
    async (record, _, values, where) => {
      statements.push([where.id, { ...values }]);
      return [record, 1];
    },
  );
  const post = Post.build(structuredClone(ROW), { isNewRecord: false, raw: true });
  return {
    post,
    stored: () => statements,
    isChanged: () => post.changed() !== false,
  };
}

function withMongoose() {
  const schema = new mongoose.Schema(
    { _id: Number, title: String, authorId: Number, tags: [String] },
    { id: false, versionKey: false, autoCreate: false, autoIndex: false },
  );
  schema.virtual('id').get(function () {
    return this._id;
  });
  schema.virtual('isMine').get(function () {
    return this.authorId === 7;
  });
  const Post = new mongoose.Mongoose().model('Post', schema);
  const update = vi.spyOn(Post.collection, 'updateOne').mockResolvedValue({ matchedCount: 1 });
  const { id, ...rest } = structuredClone(ROW);
  const post = Post.hydrate({ _id: id, ...rest });
  return {
    post,
    stored: () => update.mock.calls.map(([where, { $set }]) => [where._id, $set]),
    isChanged: () => post.isModified(),
  };
}

describe.each([
  ['Sequelize', withSequelize],
  ['Mongoose', withMongoose],
])('%s', (_, open) => {
  async function update(condition, input) {
    const { post, stored, isChanged } = open();
    let changes;
    const schema = guarded(
      `type Post @canCan(action: "read") { title: String }
       input Data { title: String, authorId: Int, tags: [String!], extra: Int }
       type Query { post: Post }
       type Mutation {
         update(id: ID! @canCan(loads: "Post"), input: Data! @canCan(action: "update", builds: "Post")): Post
       }`,
      {
        Mutation: { update: (_, { newPost }) => ((changes = changesOf(newPost)), newPost.save()) },
      },
      { loaders: { Post: () => [post] } },
    );
    const ability = defineAbility(({ can }) => {
      can('read', 'Post');
      can('update', 'Post', condition);
    });
    const response = await run(
      schema,
      ability,
      `mutation { update(id: 1, input: { ${input} }) { title } }`,
    );
    expect([post.title, post.authorId, [...post.tags], isChanged()]).toEqual([
      'Old',
      7,
      ['a'],
      false,
    ]);
    return { ...response, changes, stored: stored() };
  }
  const REFUSED = {
    data: { update: null },
    errors: [forbidden('update Post', 'update')],
    stored: [],
  };

  it('saves the changes of a built record, and leaves the loaded one alone', async () => {
    const changes = { title: 'New', tags: ['b'] };
    expect(await update({ authorId: 7 }, 'title: "New", tags: ["b"]')).toEqual({
      data: { update: { title: 'New' } },
      changes,
      stored: [[1, changes]],
    });
    expect(await update({ authorId: 7 }, 'authorId: 8')).toEqual(REFUSED);
  });

  it.each([[{ isMine: true }], [(post) => post.isMine], [(post) => post.get('authorId') === 7]])(
    'shows the new values to a virtual or a predicate (%#)',
    async (condition) => {
      expect((await update(condition, 'title: "New"')).stored).toEqual([[1, { title: 'New' }]]);
      expect(await update(condition, 'authorId: 8')).toEqual(REFUSED);
    },
  );

  it('shows the rules a value that the model does not know', async () => {
    expect(await update((post) => post.extra !== 1, 'extra: 1')).toEqual(REFUSED);
  });
});
