// A schema as plain data. An element's `marks` are the arguments of its @canCan directives.

export const ACTIONS = ['read', 'audit', 'update'];
export const OBJECTS = ['Post', 'Note', 'File'];
export const LEAVES = ['name', 'title', 'body', 'price'];
/** Subjects that no field returns, and the one that File sometimes goes by. */
export const OTHER_SUBJECTS = ['Billing', 'Archive'];
const PUBLIC = { action: null };
const MANUAL = { manual: true };

// Beside a built input, `tier` is the field's own and sets nothing.
function withTier(args) {
  const builds = args.some(({ marks }) => marks.some((mark) => mark.builds));
  return [{ name: 'tier', type: 'Int', marks: builds ? [{ attribute: null }] : [] }, ...args];
}

export function generateSchema(random, nonNullShare = 0.08) {
  const { chance, pick, some, times } = random;
  const action = () => pick(ACTIONS);
  const maybe = (probability, make) => (chance(probability) ? [make()].flat() : []);
  const repeated = () => some(ACTIONS, 0.4).map((name) => ({ action: name }));

  const archived = chance(0.25);
  const subjectOf = (type) => (type === 'File' && archived ? 'Archive' : type);
  const members = {
    Named: some(archived ? ['Post', 'Note'] : OBJECTS, 0.7),
    Found: some(OBJECTS, 0.7),
  };

  const typeMarks = (type) => {
    if (type === 'File' && archived) return [{ action: action(), subject: 'Archive' }];
    return pick([
      () => [],
      () => [],
      () => [PUBLIC],
      () => [{ action: action() }],
      () => [{ action: action() }],
      repeated,
      () => [{ action: action(), attribute: null }],
      () => [{ action: action(), attribute: pick(LEAVES) }],
    ])();
  };

  const inputMark = () => ({
    action: action(),
    ...(chance(0.3) && { subject: pick(['Billing', 'Post']) }),
    ...(chance(0.2) && { attribute: pick(LEAVES) }),
  });
  const input = (name, type, more = {}) => ({ name, type, marks: maybe(0.3, inputMark), ...more });
  const bare = (name, type, more = {}) => ({ name, type, marks: [], ...more });
  const loads = (type, as) => [
    { loads: subjectOf(type), as, ...(chance(0.75) && { action: action() }) },
  ];
  const plainArguments = () => [
    ...maybe(0.5, () => input('text', 'String', chance(0.4) ? { fallback: 'usual' } : {})),
    ...maybe(0.3, () => input('flag', 'Boolean')),
    ...maybe(0.3, () => bare('level', pick(['Level', '[Level]']))),
    ...maybe(0.4, () => input('filter', 'Filter')),
  ];
  const loadingArguments = () => {
    const type = pick(OBJECTS);
    return pick([
      () => [bare('key', 'ID!', { marks: loads(type, 'loaded') }), ...plainArguments()],
      () => [
        bare('key', 'ID', { marks: loads(type, 'loaded'), ...(chance(0.4) && { fallback: '0' }) }),
      ],
      () => [
        bare('key', 'ID!', { marks: [{ loads: subjectOf(type), as: 'loaded' }] }),
        bare('text', 'String!', { marks: [{ action: action() }] }),
      ],
      () => [bare('keys', '[ID!]', { marks: loads(type, 'loaded') })],
      () => [bare('ref', 'Ref')],
    ])();
  };
  const buildingArguments = () => {
    const type = pick(['Post', 'Note']);
    const builds = (name) => [{ action: name, builds: type, as: 'built' }];
    if (chance(0.35)) return [bare('input', 'Draft!', { marks: builds('create') })];
    return [
      bare('key', 'ID!', { marks: [{ loads: type, as: 'loaded' }] }),
      bare('input', 'Patch!', { marks: builds('update') }),
    ];
  };

  const leaf = () => ({ shape: 'leaf', type: 'String', required: chance(nonNullShare) });
  const link = () => {
    const shape = pick(['one', 'one', 'list', 'list', 'nested', 'connection', 'paged']);
    return {
      shape,
      type: pick([...OBJECTS, ...OBJECTS, 'Named', 'Found']),
      required: chance(nonNullShare),
      requiredItems: (shape === 'list' || shape === 'nested') && chance(0.22 + nonNullShare),
    };
  };

  const loadedBy = ({ args }) =>
    args.flatMap(({ marks }) => marks).flatMap((mark) => mark.loads ?? mark.builds ?? []);
  const subjectMark = (field) => {
    // Members of an abstract result are left out: one subject cannot stand for all of them.
    const returned = OBJECTS.includes(field.type) ? [subjectOf(field.type)] : [];
    const loaded = loadedBy(field);
    const subject = pick(['Billing', ...returned, ...returned, ...loaded, ...loaded]);
    return { action: action(), subject, ...(subject === 'Billing' && chance(0.4) && MANUAL) };
  };
  const fieldMarks = (field) =>
    pick([
      () => [],
      () => [],
      () => [],
      () => [PUBLIC],
      () => [{ action: action() }],
      repeated,
      () => [subjectMark(field)],
      () => [subjectMark(field)],
      ...loadedBy(field).map((subject) => () => [{ action: action(), subject }]),
    ])();
  const field = (name, result, args) => {
    const made = { name, ...result, args, resolver: pick(['default', 'sync', 'async']) };
    if (made.shape === 'paged') args.push(bare('first', 'Int'));
    made.marks = fieldMarks(made);
    const isMany = made.shape !== 'leaf' && made.shape !== 'one';
    if (isMany && !made.marks.includes(PUBLIC) && chance(0.25)) made.marks.push({ scope: false });
    made.container = pick(['array', 'array', 'iterator', 'promises']);
    return made;
  };

  const named = {
    marks: pick([[], [], [PUBLIC], [{ action: action() }]]),
    fieldMarks: pick([[], [PUBLIC], [{ action: action() }], [{ action: action() }]]),
  };
  const objects = Object.fromEntries(
    OBJECTS.map((name) => {
      const marks = typeMarks(name);
      const obeysAttributes = marks.some((mark) => mark.action && !('attribute' in mark));
      const leaves = LEAVES.map((leafName) => {
        const takesArguments = leafName !== 'name' && chance(0.25);
        const args = takesArguments
          ? pick([plainArguments, plainArguments, loadingArguments])()
          : [];
        const made = field(leafName, leaf(), args);
        if (leafName !== 'name' && obeysAttributes && chance(0.25)) {
          made.marks = [{ attribute: pick(LEAVES), ...(chance(0.4) && { action: action() }) }];
        }
        return made;
      });
      const links = times(1, 2, (i) => field(`link${i}`, link(), []));
      return [name, { name, marks, fields: [...leaves, ...links], extended: chance(0.2) }];
    }),
  );

  const root = (name, prefix, argumentKinds, result) => ({
    name,
    marks: pick([
      [],
      [],
      [],
      [PUBLIC],
      [{ action: action() }],
      [{ action: action(), subject: 'Billing' }],
    ]),
    extended: chance(0.2),
    // `tier` lets one condition fit every record, a root field's arguments included.
    fields: times(4, 6, (i) => field(`${prefix}${i}`, result(), withTier(pick(argumentKinds)()))),
  });
  const none = () => [];

  return {
    defaultAction: chance(0.3) ? action() : undefined,
    subjects: Object.fromEntries(OBJECTS.map((type) => [type, subjectOf(type)])),
    members,
    named,
    found: { marks: maybe(0.6, () => ({ action: action() })) },
    nodeResolver: pick(['default', 'sync', 'async']),
    objects,
    roots: {
      Query: root('Query', 'get', [none, none, plainArguments, loadingArguments], () =>
        chance(0.15) ? leaf() : link(),
      ),
      Mutation: root(
        'Mutation',
        'set',
        [none, plainArguments, loadingArguments, buildingArguments, buildingArguments],
        // Nullable, so that one refused mutation does not end those after it.
        () => ({ ...(chance(0.5) ? leaf() : link()), required: false }),
      ),
    },
    levels: ['LOW', 'MID', 'TOP'].map((name) => ({
      name,
      marks: maybe(0.4, () => ({ action: action(), ...(chance(0.3) && { subject: 'Billing' }) })),
    })),
    inputs: {
      Filter: {
        marks: maybe(0.2, () => ({ action: action() })),
        fields: [
          input('title', 'String'),
          input('body', 'String', chance(0.5) ? { fallback: 'usual' } : {}),
          bare('price', 'String', { marks: maybe(0.4, () => PUBLIC) }),
          bare('level', 'Level'),
          bare('not', 'Filter'),
          bare('any', '[Filter]'),
        ],
      },
      Ref: {
        marks: [],
        fields: [
          bare('key', 'ID', { marks: loads(pick(OBJECTS), 'loaded') }),
          bare('more', '[Ref!]'),
        ],
      },
      Draft: {
        marks: [],
        fields: [bare('tier', 'Int!'), bare('title', 'String'), bare('body', 'String')],
      },
      Patch: {
        marks: [],
        fields: [
          // Only a patch that changes the tier can tell the old record's check from the new one's.
          bare('tier', chance(0.7) ? 'Int!' : 'Int'),
          bare('title', 'String'),
          bare('body', 'String', chance(0.3) ? { fallback: 'usual' } : {}),
        ],
      },
    },
  };
}

export const possibleTypes = (model, type) => model.members[type] ?? [type];
export const namedType = (type) => type.replace(/[[\]!]/g, '');
