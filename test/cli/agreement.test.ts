// Every row of the matrix against the guard itself, for generated abilities.
import { createMongoAbility } from '@casl/ability';
import { makeExecutableSchema } from '@graphql-tools/schema';
import fc from 'fast-check';
import { execute, parse, subscribe, validate } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility } from 'graphql-cancan';
import { expect, it } from 'vitest';
import { audit } from './support.js';

const sdl = `
  type Post @canCan(action: "read") {
    title: String
    alias: String @canCan(attribute: "title")
    open: String @canCan(action: null)
    secret(raw: Boolean @canCan(action: "update")): String @canCan(action: "audit")
    count: String @canCan(action: "audit", subject: "Note")
    note: Note
  }
  type Note @canCan(action: "read", attribute: null) { title: String }
  type Tag @canCan(action: null) { title: String }
  union Hit @canCan(action: "audit") = Post | Note
  union Mixed = Post | Tag
  type Page { edges: [Edge!]!, totalCount: Int }
  type Edge { node: Post }
  enum Kind { Post, Note, Tag }
  enum Status { FREE, SHUT @canCan(action: "audit", subject: "Post") }
  enum Side { LEFT @canCan(action: "audit", subject: "Post"), RIGHT @canCan(action: "update", subject: "Note") }
  input Draft { title: String!, secret: String }
  input Changes { title: String = "new", secret: String }
  input Ref { postId: ID @canCan(action: "update", loads: "Post") }
  input Tree { flag: Boolean! @canCan(action: "audit", subject: "Note"), kids: [Tree!]! }
  input Pick @oneOf @canCan(action: "audit", subject: "Post") { title: String, secret: String }

  input Patch { title: String, hush: String @canCan(attribute: "secret"), note: String @canCan(attribute: null) }
  input Reply { title: String, hush: String @canCan(attribute: "secret"), tier: Int }
  input Relay { id: ID! @canCan(loads: "Post"), patch: Patch! @canCan(action: "update", builds: "Post") }
  input Save { id: ID @canCan(loads: "Post"), notes: [Reply!] @canCan(action: "create", builds: "Note") }
  input Near { secret: String @canCan(action: "audit", subject: "Post") }
  input Where { title: String @canCan(action: "audit", subject: "Post"), note: Near }

  type Query {
    search(where: Where): [Post]
    post: Post
    audited(status: Status): [Post] @canCan(action: "audit", subject: "Post")
    note: Note
    hit(as: Kind): Hit
    mixed(as: Kind): Mixed
    page: Page
    total: String @canCan(action: "audit", subject: "Post")
    side(side: Side!): String
    tree(trees: [Tree!]!): String
    pick(pick: Pick!): String
  }
  type Mutation {
    plain(title: String!, secret: String): String @canCan(action: "create", builds: "Post")
    relay(input: Relay!): String
    each(inputs: [Relay!]!): String
    all(ids: [ID!]! @canCan(loads: "Post"), patch: Patch! @canCan(action: "update", builds: "Post")): String
    save(input: Save! @canCan(action: "update", builds: "Post", orCreate: true)): String
    own(secret: String): String @canCan(action: "audit", loads: "Post") @canCan(action: "update", builds: "Post")
    byArguments(tier: Int): String @canCan(action: "update")
    every: String @canCan(action: "update", subject: "Post")
    manual: String @canCan(action: "update", subject: "Post", manual: true)
    one(id: ID! @canCan(action: "update", loads: "Post"), secret: String @canCan(action: "audit")): Note
    many(ids: [ID!]! @canCan(action: "update", loads: "Post")): String
    maybe(id: ID @canCan(loads: "Post"), secret: String @canCan(action: "audit")): String @canCan(action: "update", subject: "Post")
    preset(ref: Ref = { postId: 0 }): String
    anything(id: ID! @canCan(action: "update", loads: "Hit")): String
    create(input: Draft! @canCan(action: "create", builds: "Post")): String @canCan(action: "audit", subject: "Post")
    perhaps(input: Draft @canCan(action: "create", builds: "Post")): String @canCan(action: "audit", subject: "Post")
    edit(id: ID @canCan(loads: "Post"), input: Changes! @canCan(action: "update", builds: "Post")): String
  }
  type Subscription { added: Post @canCan(action: "audit", subject: "Post") }
`;

// The requests that each row speaks for. N stands for each tier in turn.
const query = (...fields) => fields.map((field) => `{ ${field} }`);
const mutation = (...fields) => fields.map((field) => `mutation { ${field} }`);
const patchRows = (field, path, ...templates) =>
  Object.fromEntries(
    [
      ['', '{}'],
      ['.title', '{ title: "a" }'],
      ['.hush', '{ hush: "a" }'],
    ].map(([part, patch]) => [
      `Mutation.${field}(${path}${part}:)`,
      mutation(...templates.map((args) => `${field}(${args.replace('P', patch)})`)),
    ]),
  );
const REQUESTS = {
  Post: query('post { __typename }'),
  'Post.title': query('post { title }'),
  'Post.alias': query('post { alias }'),
  'Post.open': query('post { open }'),
  'Post.secret': query('post { secret }'),
  'Post.secret(raw:)': query('post { secret(raw: false) }'),
  'Post.count': query('post { count }'),
  'Post.note': query('post { note { __typename } }'),
  'Post as Hit': query('hit(as: Post) { __typename }'),
  Note: query('note { __typename }'),
  'Note.title': query('note { title }'),
  'Note as Hit': query('hit(as: Note) { __typename }'),
  Tag: query('mixed(as: Tag) { __typename }'),
  'Tag.title': query('mixed(as: Tag) { ... on Tag { title } }'),
  'Query.post': query('post { __typename }'),
  'Query.note': query('note { __typename }'),
  'Query.audited': query('audited { __typename }', 'audited(status: FREE) { __typename }'),
  'Query.audited(status: SHUT)': query('audited(status: SHUT) { __typename }'),
  'Query.hit': query('hit(as: Post) { __typename }', 'hit(as: Note) { __typename }'),
  'Query.mixed': query('mixed(as: Post) { __typename }', 'mixed(as: Tag) { __typename }'),
  'Query.page': query('page { totalCount }', 'page { edges { __typename } }'),
  'Query.total': query('total'),
  'Query.side': query('side(side: LEFT)', 'side(side: RIGHT)'),
  'Query.side(side: LEFT)': query('side(side: LEFT)'),
  'Query.side(side: RIGHT)': query('side(side: RIGHT)'),
  'Query.tree': query('tree(trees: [])', 'tree(trees: [{ flag: true, kids: [] }])'),
  'Query.tree(trees.flag:)': query('tree(trees: [{ flag: true, kids: [] }])'),
  'Query.pick': query('pick(pick: { title: "a" })', 'pick(pick: { secret: "a" })'),
  'Query.pick(pick.title:)': query('pick(pick: { title: "a" })'),
  'Query.pick(pick.secret:)': query('pick(pick: { secret: "a" })'),
  'Mutation.byArguments': mutation('byArguments(tier: N)'),
  'Mutation.every': mutation('every'),
  'Mutation.manual': mutation('manual'),
  'Mutation.one': mutation('one(id: N) { title }'),
  'Mutation.one(id:)': mutation('one(id: N) { title }'),
  'Mutation.one(secret:)': mutation('one(id: N, secret: null) { title }'),
  'Mutation.many': mutation('many(ids: [])', 'many(ids: [N])', 'many(ids: [0, N])'),
  'Mutation.many(ids:)': mutation('many(ids: [N])'),
  'Mutation.maybe': mutation('maybe'),
  'Mutation.maybe(id:)': mutation('maybe(id: N)'),
  'Mutation.maybe(secret:)': mutation('maybe(secret: "a")'),
  'Mutation.preset': mutation('preset', 'preset(ref: {})'),
  'Mutation.preset(ref.postId:)': mutation('preset(ref: { postId: N })'),
  'Mutation.anything': mutation('anything(id: "PostN")', 'anything(id: "NoteN")'),
  'Mutation.anything(id:)': mutation('anything(id: "PostN")', 'anything(id: "NoteN")'),
  ...Object.fromEntries(
    ['create', 'perhaps'].flatMap((name) => [
      [`Mutation.${name}(input:)`, mutation(`${name}(input: { title: "a" })`)],
      [`Mutation.${name}(input.title:)`, mutation(`${name}(input: { title: "a" })`)],
      [`Mutation.${name}(input.secret:)`, mutation(`${name}(input: { title: "a", secret: "a" })`)],
    ]),
  ),
  'Mutation.create': mutation('create(input: { title: "a" })'),
  'Mutation.perhaps': mutation('perhaps'),
  'Mutation.edit': mutation('edit(input: {})', 'edit(id: N, input: {})'),
  'Mutation.edit(id:)': mutation('edit(id: N, input: {})'),
  'Mutation.edit(input:)': mutation('edit(input: {})', 'edit(id: N, input: {})'),
  'Mutation.edit(input.title:)': mutation('edit(id: N, input: { title: "a" })'),
  'Mutation.edit(input.secret:)': mutation('edit(id: N, input: { secret: "a" })'),
  'Query.search': query('search { __typename }'),
  'Query.search(where.title:)': query('search(where: { title: "a" }) { __typename }'),
  'Query.search(where.note.secret:)': query(
    'search(where: { note: { secret: "a" } }) { __typename }',
  ),
  'Mutation.plain': mutation('plain(title: "a")'),
  'Mutation.plain(title:)': mutation('plain(title: "a")'),
  'Mutation.plain(secret:)': mutation('plain(title: "a", secret: "a")'),
  'Mutation.relay': mutation('relay(input: { id: N, patch: { note: "a" } })'),
  'Mutation.relay(input.id:)': mutation('relay(input: { id: N, patch: {} })'),
  ...patchRows('relay', 'input.patch', 'input: { id: N, patch: P }'),
  'Mutation.each': mutation('each(inputs: [])', 'each(inputs: [{ id: N, patch: {} }])'),
  'Mutation.each(inputs.id:)': mutation('each(inputs: [{ id: N, patch: {} }])'),
  ...patchRows('each', 'inputs.patch', 'inputs: [{ id: N, patch: P }]'),
  'Mutation.all': mutation('all(ids: [], patch: {})', 'all(ids: [N], patch: {})'),
  'Mutation.all(ids:)': mutation('all(ids: [N], patch: {})'),
  ...patchRows('all', 'patch', 'ids: [], patch: P', 'ids: [N], patch: P'),
  'Mutation.save': mutation('save(input: {})'),
  'Mutation.save(input:)': mutation('save(input: {})'),
  'Mutation.save(input.id:)': mutation('save(input: { id: N })', 'save(input: { id: 9 })'),
  ...patchRows('save', 'input.notes', 'input: { notes: [P] }'),
  'Mutation.save(input.notes.tier:)': mutation('save(input: { notes: [{ tier: N }] })'),
  'Mutation.own': mutation('own'),
  'Mutation.own(secret:)': mutation('own(secret: "a")'),
  'Subscription.added': ['subscription { added { __typename } }'],
};

const TIERS = [0, 1];

function record(tier, __typename = 'Post') {
  const strings = Object.fromEntries(['alias', 'open', 'secret', 'count'].map((key) => [key, 'x']));
  return {
    ...strings,
    __typename,
    id: tier,
    tier,
    title: tier ? 'new' : 'old',
    note: { tier: 1 - tier },
  };
}

const schema = applyCanCan(makeExecutableSchema({ typeDefs: [canCanTypeDefs, sdl] }), {
  keys: { 'Mutation.own': () => ({ id: 1 }) },
  loaders: {
    Post: (ids) => ids.filter((id) => id !== '9').map((id) => record(Number(id))),
    Hit: (ids) => new Map(ids.map((id) => [id, record(Number(id[4]), id.slice(0, 4))])),
  },
});

const PROBES = Object.entries(REQUESTS).flatMap(([row, sources]) =>
  sources.flatMap((source) =>
    TIERS.map((tier) => ({
      row,
      source,
      tier,
      document: parse(source.replace(/N\b/g, `${tier}`)),
    })),
  ),
);

function isWhole(value) {
  if (value === null || value === undefined || value.length === 0) return false;
  return typeof value !== 'object' || Object.values(value).every(isWhole);
}

/** For a mutation, whether its resolver ran; otherwise whether the data came back. */
async function getsThrough({ document, tier }, ability) {
  const { operation } = document.definitions[0];
  let ran = false;
  const fieldResolver = ({ as }, _, { fieldName }) => {
    ran = true;
    const post = record(tier, as);
    const objects = {
      post,
      note: post,
      one: post,
      hit: post,
      mixed: post,
      audited: [post],
      search: [post],
    };
    return { ...objects, page: { totalCount: 1, edges: [{ node: post }] } }[fieldName] ?? 'done';
  };
  const rootValue = new Proxy(
    {},
    { get: (_, name) => (name === 'then' ? undefined : fieldResolver) },
  );
  const request = { schema, document, rootValue, contextValue: { ability } };

  if (operation === 'subscription') {
    const added = async function* () {
      yield { added: record(tier) };
    };
    const stream = await subscribe({ ...request, rootValue: { added } });
    return !stream.errors && isWhole((await stream.next()).value?.data);
  }
  const { data, errors = [] } = await execute(request);
  const accidents = errors.filter(({ extensions }) => !extensions.code);
  if (accidents.length > 0) throw accidents[0];
  return operation === 'mutation' ? ran : isWhole(data);
}

const rule = fc.record({
  allows: fc.constantFrom(true, true, true, false),
  action: fc.constantFrom('read', 'read', 'update', 'audit', 'create', 'manage', 'manage'),
  subject: fc.constantFrom('Post', 'Post', 'Note', 'all', 'all'),
  fields: fc.constantFrom(
    undefined,
    undefined,
    undefined,
    ['title'],
    ['secret'],
    ['raw', 'flag', 'id'],
  ),
  tiers: fc.constantFrom(undefined, undefined, undefined, [0], [1], [0, 1], []),
  isPredicate: fc.boolean(),
});

const own = (rules) =>
  defineAbility(({ can, cannot }) => {
    for (const { allows, action, subject, fields, tiers, isPredicate } of rules) {
      const test = tiers && (isPredicate ? ({ tier }) => tiers.includes(tier) : { tier: tiers });
      (allows ? can : cannot)(action, subject, ...[fields, test].filter(Boolean));
    }
  });

const KINDS = {
  'our own abilities': [100, own],
  CASL: [
    50,
    (rules) =>
      createMongoAbility(
        rules.map(({ allows, action, subject, fields, tiers }) => ({
          inverted: !allows,
          action,
          subject,
          fields,
          conditions: tiers && { tier: { $in: tiers } },
        })),
      ),
  ],
  'objects with an async can()': [
    20,
    (rules) => {
      const ability = own(rules);
      return {
        can: async (action, subject, target, attribute) =>
          target
            ? ability.can(action, subject, target, attribute)
            : ability.canAll(action, subject, attribute),
      };
    },
  ],
};

it('has valid requests for every row', async () => {
  const { matrix } = await audit(sdl, { nobody: () => {} });
  expect(matrix.rows.map(({ name }) => name).sort()).toEqual(Object.keys(REQUESTS).sort());
  expect(PROBES.flatMap(({ document }) => validate(schema, document))).toEqual([]);
});

it.each(Object.keys(KINDS))(
  'says always and never only where the guard does, for %s',
  async (kind) => {
    const [numRuns, abilityOf] = KINDS[kind];
    const samples = fc.sample(fc.array(rule, { minLength: 1, maxLength: 6 }), { seed: 7, numRuns });
    const abilities = samples.map(abilityOf);
    const { matrix } = await audit(sdl, { ...abilities });
    const cells = new Map(matrix.rows.map(({ name, cells }) => [name, cells]));

    const wrong = [];
    for (const [index, ability] of abilities.entries()) {
      for (const probe of PROBES) {
        const { access } = cells.get(probe.row)[index];
        if (access === 'conditional') continue;
        if ((await getsThrough(probe, ability)) !== (access === 'always'))
          wrong.push(
            `${probe.row} is ${access}: ${probe.source}, ${JSON.stringify(samples[index])}`,
          );
      }
    }
    expect(wrong.slice(0, 3)).toEqual([]);

    // A matrix that called everything conditional would pass the above.
    const lacking = (access) =>
      matrix.rows
        .filter((row) => row.cells.every((cell) => cell.access !== access))
        .map(({ name }) => name);
    if (kind !== 'our own abilities')
      return expect(lacking('never').length).toBeLessThan(cells.size);
    expect(lacking('always')).toEqual([
      'Mutation.edit',
      'Mutation.edit(input.secret:)',
      'Mutation.edit(input.title:)',
      'Mutation.edit(input:)',
    ]);
    // These are public, or turn on what a request puts in a list, a choice or a default.
    expect(lacking('never')).toEqual([
      'Mutation.all',
      'Mutation.all(patch.hush:)',
      'Mutation.all(patch.title:)',
      'Mutation.all(patch:)',
      'Mutation.each',
      'Mutation.many',
      'Mutation.preset',
      'Query.mixed',
      'Query.page',
      'Query.pick',
      'Query.side',
      'Query.tree',
      'Tag',
      'Tag.title',
    ]);
  },
);

it('does not say never where an optional input lets a request through', async () => {
  const ability = defineAbility(({ can }) => void can('manage', 'Post', { tier: 0 }));
  const { matrix } = await audit(sdl, { ability });
  for (const [row, field] of [
    ['Mutation.maybe', 'maybe(id: 0)'],
    ['Mutation.maybe(secret:)', 'maybe(id: 0, secret: "a")'],
    ['Mutation.perhaps', 'perhaps(input: { title: "a" })'],
  ]) {
    expect(await getsThrough({ document: parse(mutation(field)[0]), tier: 0 }, ability)).toBe(true);
    expect(matrix.rows.find(({ name }) => name === row).cells[0].access).toBe('conditional');
  }
});
