// The built copy of a record that is an instance of a class.
import { defineAbility } from 'graphql-cancan';
import { describe, expect, it } from 'vitest';
import { broken, LOADS, refused, UPDATES, writer } from './support.js';

const SAVED = { save: true };
const STALE = broken(expect.stringMatching('its getter may not see the new values'));
const { write } = writer(
  `save(id: ID! ${LOADS}, input: Data! ${UPDATES}): Boolean`,
  'input Data { id: ID, title: String, authorId: Int, status: String }',
  {
    loaders: { Post: (_, { record }) => [record] },
    values: { Data: (_, { context }) => context.values },
  },
);
function update(record, condition, input, values = {}) {
  const ability = defineAbility(({ can }) => {
    can('read', 'Post');
    can('update', 'Post', condition);
  });
  const contextValue = { ability, record, values };
  return write(ability, `id: 1, input: { ${input} }`, { contextValue });
}

describe('a getter that works something out', () => {
  const owners = new WeakMap();
  const isOwnedBy = (id) => id === 7;
  class Shared {
    id = 1;
    state = { authorId: 7, title: 'Mine' };
    get authorId() {
      return this.state.authorId;
    }
    get isMine() {
      return this.state.authorId === 7;
    }
  }
  class WithSetter extends Shared {
    get isMine() {
      return this.state.authorId === 7;
    }
    set isMine(isMine) {
      this.state.authorId = isMine ? 7 : null;
    }
  }
  class Underscored {
    id = 1;
    _authorId = 7;
    cached = { isOwn: true };
    get authorId() {
      return this._authorId;
    }
    get isMine() {
      return this.cached.isOwn;
    }
  }
  const withGetter = (get, more = {}) =>
    Object.defineProperty(
      Object.assign(new Shared(), { cached: { isMine: true } }, more),
      'isMine',
      {
        get,
      },
    );

  it.each([
    ['from state that the values do not reach', new Shared()],
    ['beside a setter of its own', new WithSetter()],
    ['under another name', new Underscored()],
    ['with no setter', withGetter(() => true)],
    [
      'from an underscored property that has no getter',
      Object.defineProperty({ id: 1, _authorId: 7, authorId: 7 }, 'isMine', {
        get() {
          return isOwnedBy(this._authorId);
        },
      }),
    ],
    [
      'that only ends in its own name',
      withGetter(function () {
        return this.state.authorId === 7 && this.cached.isMine;
      }),
    ],
    [
      'that only starts with its own name',
      withGetter(function () {
        return this.cached.isMine && this.state.authorId === 7;
      }),
    ],
  ])('%s is trusted only while nothing is set', async (_, record) => {
    expect((await update(record, { isMine: true }, '')).data).toEqual(SAVED);
    expect(await update(record, { isMine: true }, 'authorId: 8')).toEqual(STALE);
    expect(await update(record, { isMine: true }, 'title: "A", authorId: 8')).toEqual(STALE);
  });

  it('answers as before if nothing is set, even from a private field', async () => {
    class Post {
      id = 1;
      #authorId = 7;
      get isMine() {
        return this.#authorId === 7;
      }
    }
    expect((await update(new Post(), { isMine: true }, '')).data).toEqual(SAVED);
    expect(await update(new Post(), { isMine: true }, 'title: "A"')).toEqual(STALE);
  });

  it('gives way to what values says', async () => {
    const send = (isMine) => update(new Shared(), { isMine: true }, 'authorId: 8', { isMine });
    expect((await send(true)).data).toEqual(SAVED);
    expect(await send(false)).toEqual(refused('update Post'));
  });

  it("is the subclass's, where two classes have one of that name", async () => {
    class Base {
      id = 1;
      status = 'draft';
      get isOpen() {
        return this.id > 0;
      }
    }
    class Post extends Base {
      get isOpen() {
        return this.status === 'draft';
      }
    }
    expect((await update(new Post(), { isOpen: true }, 'title: "A"')).data).toEqual(SAVED);
    expect(await update(new Post(), { isOpen: true }, 'status: "live"')).toEqual(
      refused('update Post'),
    );
  });

  describe('is not mistaken for one that only hands back its property', () => {
    // How compilers write a private field for older targets.
    const _Post_authorId = owners;
    const _authorId2 = owners;
    const privateGet = (record, field) => {
      if (!field.has(record)) throw new TypeError('Cannot read a private member.');
      return field.get(record);
    };
    class Titled {
      id = 1;
      constructor() {
        owners.set(this, 7);
      }
      get title() {
        return 'Mine';
      }
    }
    class Nested extends Titled {
      #state = { row: { authorId: 7 } };
      get authorId() {
        return this.#state.row.authorId;
      }
    }
    class ByTypeScript extends Titled {
      get authorId() {
        return privateGet(this, _Post_authorId, 'f');
      }
    }
    class ByEsbuild extends Titled {
      get authorId() {
        return privateGet(this, _authorId2);
      }
    }
    class ByLibrary extends Titled {}
    const row = { authorId: 7 };
    for (const name of Object.keys(row))
      Object.defineProperty(ByLibrary.prototype, name, {
        get: () => row[name],
        set: (value) => void (row[name] = value),
      });

    it.each([Nested, ByTypeScript, ByEsbuild, ByLibrary].map((Post) => [Post.name, new Post()]))(
      '%s',
      async (_, record) => {
        expect((await update(record, { authorId: 7 }, 'title: "A"')).data).toEqual(SAVED);
        expect(await update(record, { authorId: 7 }, 'authorId: 8')).toEqual(
          refused('update Post'),
        );
        expect(record.authorId).toBe(7);
      },
    );
  });
});

describe('a method that a predicate calls', () => {
  const keptIn = (key) =>
    new (class {
      id = 1;
      [key] = { authorId: 7, status: 'draft' };
      get authorId() {
        return this[key].authorId;
      }
      read(name) {
        return this[key][name];
      }
    })();

  it.each(['attributes', 'props', 'data', '_data', '$__attributes'])(
    'sees the new values among the old in %s',
    async (key) => {
      const record = keptIn(key);
      const isDraft = (post) => post.read('status') === 'draft' && post.read('authorId') < 9;
      expect((await update(record, isDraft, 'authorId: 8')).data).toEqual(SAVED);
      expect(await update(record, isDraft, 'status: "live"')).toEqual(refused('update Post'));
      expect(record[key]).toEqual({ authorId: 7, status: 'draft' });
    },
  );

  class Post {
    id = 1;
    authorId = 7;
  }
  const locked = () => ({ status: 'locked' });

  it.each([
    ['of a plain record', { id: 1, authorId: 7, data: locked() }, 'data'],
    [
      'beside a column of that name',
      Object.assign(new Post(), { status: '', data: locked() }),
      'data',
    ],
    ['named metadata', Object.assign(new Post(), { metadata: locked() }), 'metadata'],
    ['named database', Object.assign(new Post(), { database: locked() }), 'database'],
  ])('finds a JSON column %s as it is', async (_, record, column) => {
    const isUntouched = (post) => post[column].status === 'locked';
    expect((await update(record, isUntouched, 'status: "open"')).data).toEqual(SAVED);
  });

  it.each([[{}], [null]])('finds nothing added to data that is %o', async (data) => {
    const record = Object.assign(new Post(), { data });
    const isEmpty = (post) => post.data?.status === undefined;
    expect((await update(record, isEmpty, 'status: "open"')).data).toEqual(SAVED);
  });

  function isOwnedBy(id) {
    return this.authorId === id;
  }
  const isMine = (post) => post.isOwnedBy(7);
  const withOwn = (method) => {
    const record = new Post();
    return Object.assign(record, { isOwnedBy: method(record) });
  };

  it.each([
    ['an arrow', (record) => (id) => record.authorId === id],
    ['an async arrow', (record) => async (id) => record.authorId === id],
    ['bound', (record) => isOwnedBy.bind(record)],
  ])('is an error if it is %s, and so reads the loaded record', async (_, method) => {
    expect(await update(withOwn(method), isMine, 'authorId: 8')).toEqual(
      broken(expect.stringMatching('"isOwnedBy" on a built Post: that function may not see')),
    );
    expect((await update(withOwn(method), () => true, 'authorId: 8')).data).toEqual(SAVED);
  });

  it("may be the record's own, if it reads what it is called on", async () => {
    const record = withOwn(() => isOwnedBy);
    expect((await update(record, isMine, 'title: "A"')).data).toEqual(SAVED);
    expect(await update(record, isMine, 'authorId: 8')).toEqual(refused('update Post'));
  });

  it("runs none of the record's setters", async () => {
    let owner = 7;
    const record = Object.defineProperty(new (class {})(), '_authorId', {
      enumerable: true,
      get: () => owner,
      set: (id) => void (owner = id),
    });
    await update(Object.assign(record, { id: 1, authorId: 7 }), () => true, 'authorId: 8');
    expect(owner).toBe(7);
  });
});

describe('the copy that the resolver gets', () => {
  class Titled {
    id = 1;
    authorId = 7;
    _title = 'Mine';
    get title() {
      return this._title;
    }
    set title(title) {
      this._title = title;
    }
  }
  class Saving extends Titled {
    save() {
      return this.authorId;
    }
  }
  const built = async (record, input) => (await update(record, () => true, input)).args.newPost;

  it('saves itself unless a value went past a setter', async () => {
    expect((await built(new Saving(), 'authorId: 8')).save()).toBe(8);
    const post = await built(new Saving(), 'authorId: 8, title: "A"');
    expect(() => post.save()).toThrow('Store changesOf(record)');
    expect(await built(new Titled(), 'title: "A"')).not.toHaveProperty('save');
  });

  it('may be changed, and leaves a frozen record as it is', async () => {
    const record = Object.freeze(new Titled());
    const post = await built(record, 'status: "live"');
    Object.assign(post, { status: 'draft', authorId: 8, title: 'A' });
    expect([post.status, post.authorId, post.title]).toEqual(['draft', 8, 'A']);
    delete post.status;
    delete post.authorId;
    expect({ ...post }).toEqual({ id: 1, _title: 'A' });
    expect({ ...record }).toEqual({ id: 1, authorId: 7, _title: 'Mine' });
  });
});

describe('a record that tracks its changes', () => {
  const withColumns = (Model, state) => {
    for (const name of ['id', 'authorId', 'title', 'status'])
      Object.defineProperty(Model.prototype, name, {
        get() {
          return this[state][name];
        },
        set(value) {
          this.set(name, value);
        },
      });
    return Model;
  };
  class Tracking {
    get isMine() {
      return this.authorId === 7;
    }
    /** It trims text, and treats the status as read-only. */
    set(name, value) {
      if (name === 'status') return;
      this.row()[name] = name === 'id' ? Number(value) : (value?.trim?.() ?? value);
      this._changed.add(name);
    }
    save() {
      return Object.fromEntries([...this._changed].map((name) => [name, this[name]]));
    }
  }
  const ROW = { id: 1, authorId: 7, title: 'Mine', status: 'draft' };
  const Instance = withColumns(
    class extends Tracking {
      dataValues = { ...ROW };
      _changed = new Set();
      row() {
        return this.dataValues;
      }
    },
    'dataValues',
  );
  const Document = withColumns(
    class extends Tracking {
      _doc = { ...ROW };
      _changed = new Set();
      row() {
        return this._doc;
      }
      $clone() {
        return Object.assign(new Document(), { _doc: { ...this._doc } });
      }
    },
    '_doc',
  );

  describe.each([
    ['Sequelize', Instance],
    ['Mongoose', Document],
  ])("in the way of %s's", (_, Model) => {
    it('has its virtuals see the new values, and stays as it is', async () => {
      const record = new Model();
      expect((await update(record, { isMine: true }, 'title: "A"')).data).toEqual(SAVED);
      expect(await update(record, { isMine: true }, 'authorId: 8')).toEqual(refused('update Post'));
      expect([record.row(), record.save()]).toEqual([ROW, {}]);
    });

    it('is judged and saved as its setters leave it', async () => {
      const send = (input) => update(new Model(), { title: { $ne: 'Spam' } }, input);
      expect((await send('title: " Ham "')).args.newPost.save()).toEqual({ title: 'Ham' });
      expect(await send('title: " Spam "')).toEqual(refused('update Post'));
      expect((await send('id: 1')).args.newPost.id).toBe(1);
    });

    it('is judged with a value that its setters ignore', async () => {
      const send = (input) => update(new Model(), { status: 'draft' }, input);
      expect((await send('status: "draft"')).data).toEqual(SAVED);
      expect(await send('status: "live"')).toEqual(refused('update Post'));
    });
  });

  it.each([
    { _doc: {} },
    { $clone: () => ({}) },
    { dataValues: {} },
    { _changed: new Set() },
    { dataValues: {}, _changed: new Set(), set: undefined },
  ])('is not one that only has %o', async (parts) => {
    class Post {
      id = 1;
      state = { authorId: 7 };
      get authorId() {
        return this.state.authorId;
      }
      get isMine() {
        return this.state.authorId === 7;
      }
      set(name, value) {
        this.state[name] = value;
      }
    }
    const record = Object.assign(new Post(), parts);
    expect(await update(record, { isMine: true }, 'authorId: 8')).toEqual(STALE);
    expect(record.authorId).toBe(7);
  });
});
