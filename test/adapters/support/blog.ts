import { sql } from 'kysely';
import { seeded } from './random.js';

export const TEXTS = ['a', 'A', 'a ', 'á', '', 'b', "it's", '7', '%', '😀'];
export const TIMES = [
  '2024-03-01T00:00:00.000Z',
  '2024-03-01T00:00:00.001Z',
  '2024-03-01T12:30:00.500Z',
  '1969-12-31T23:59:59.999Z',
];
export const TOKENS = [
  'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11',
  'b1ffcd00-0d1c-4f09-8c7e-7cc0ce491b22',
];
export const VIEWS = [0n, 7n, -7n, 9007199254740992n, 9007199254740993n];

const TYPES = {
  postgres: { text: 'text', time: 'timestamptz', status: 'status', uuid: 'uuid' },
  mysql: {
    text: 'varchar(40)',
    time: 'datetime(6)',
    status: "enum('draft', 'live')",
    uuid: 'char(36)',
  },
  sqlite: { text: 'text collate nocase', time: 'text', status: 'text', uuid: 'text' },
};

/** Creates the demo tables and fills them: nulls in every column, and keys that lead nowhere. */
export async function createBlog(db, dialect, overrides = {}) {
  const types = { price: 'decimal(8, 2)', ...TYPES[dialect], ...overrides };
  if (dialect === 'postgres') await sql`create type status as enum ('draft', 'live')`.execute(db);
  const id = 'integer primary key';
  await createTables(db, {
    people: { id, name: types.text, teamId: 'integer', managerId: 'integer', active: 'boolean' },
    posts: {
      id,
      authorId: 'integer',
      title: types.text,
      score: 'integer',
      rating: 'double precision',
      price: types.price,
      views: 'bigint',
      published: 'boolean',
      publishedAt: types.time,
      token: types.uuid,
      status: types.status,
    },
    tags: { id, postId: 'integer', name: types.text, weight: 'integer' },
    labels: { id, name: types.text },
    postLabels: { id, postId: 'integer', labelId: 'integer' },
  });
  for (const [table, rows] of Object.entries(blogRows(dialect, overrides))) {
    await db.insertInto(table).values(rows).execute();
  }
}

/** MySQL can stand in for it, as TEST_MARIADB_URL. */
export async function isMariadb(db, dialect) {
  if (dialect !== 'mysql') return false;
  const { rows } = await sql`select version() as version`.execute(db);
  return rows[0].version.includes('MariaDB');
}

export async function createTables(db, tables) {
  for (const [table, columns] of Object.entries(tables)) {
    const parts = Object.entries(columns).map(
      ([name, type]) => sql`${sql.id(name)} ${sql.raw(type)}`,
    );
    await sql`create table ${sql.id(table)} (${sql.join(parts)})`.execute(db);
  }
}

function blogRows(dialect, { encodeTime }) {
  const { pick, below, chance } = seeded(1);
  const maybe = (values) => (chance(0.2) ? null : pick(values));
  const flag = () => maybe(dialect === 'sqlite' ? [0, 1] : [false, true]);
  const rows = (count, make) =>
    Array.from({ length: count }, (_, at) => ({ id: at + 1, ...make() }));
  const times = encodeTime
    ? TIMES.map(encodeTime)
    : {
        // With microseconds, which a Date drops.
        postgres: [...TIMES, '2024-03-01T00:00:00.000700Z'],
        mysql: [...TIMES, '2024-03-01T00:00:00.000700Z'].map((time) => time.slice(0, -1)),
        sqlite: [...TIMES, '2024-03-01T00:00:00.000700Z', '2024-03-01T02:00:00+02:00'],
      }[dialect];
  return {
    people: rows(10, () => ({
      name: maybe(TEXTS),
      teamId: maybe([1, 2, 3]),
      managerId: maybe([1, 2, 3, 4, 99]),
      active: flag(),
    })),
    posts: rows(40, () => ({
      authorId: maybe([1, 2, 3, 4, 5, 6, 7, 8, 99]),
      title: maybe(TEXTS),
      score: maybe([-1, 0, 1, 2, 7, 2147483647]),
      rating: maybe([-0.5, 0, 0.1, 7, 1e300]),
      price: maybe(['0.00', '0.10', '7.00', '7.50', '-7.50']),
      views: maybe(VIEWS.map(String)),
      published: flag(),
      publishedAt: maybe(times),
      token: maybe(TOKENS),
      status: maybe(['draft', 'live']),
    })),
    tags: rows(60, () => ({
      postId: chance(0.1) ? null : 1 + below(30),
      name: maybe(TEXTS),
      weight: maybe([0, 1, 2]),
    })),
    labels: rows(5, () => ({ name: maybe(TEXTS) })),
    postLabels: rows(60, () => ({ postId: 1 + below(25), labelId: maybe([1, 2, 3, 4, 5, 99]) })),
  };
}

/** The posts with every relation attached, for `can` to judge. `read(table)` gives its rows. */
export async function linkedPosts(read) {
  const names = ['people', 'posts', 'tags', 'labels', 'postLabels'];
  const [people, posts, tags, labels, postLabels] = await Promise.all(names.map(read));
  const byId = (rows, id) => rows.find((row) => row.id === id) ?? null;
  for (const person of people) {
    person.manager = byId(people, person.managerId);
    person.posts = posts.filter(({ authorId }) => authorId === person.id);
  }
  for (const link of postLabels) link.label = byId(labels, link.labelId);
  for (const post of posts) {
    post.author = byId(people, post.authorId);
    post.tags = tags.filter(({ postId }) => postId === post.id);
    post.postLabels = postLabels.filter(({ postId }) => postId === post.id);
    post.labels = post.postLabels.flatMap(({ label }) => label ?? []);
  }
  return posts.sort((left, right) => left.id - right.id);
}
