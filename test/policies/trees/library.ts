import fc from 'fast-check';

/** Version 1 of the stored form. It must be read the same for good: never edit it. */
export const LIBRARY = {
  version: 1,
  type: 'user',
  id: 1,
  mode: 'allow',
  scope: ['read'],
  resources: ['bookcase'],
  subjects: [
    {
      type: 'bookcase',
      id: 1,
      mode: 'deny',
      scope: ['manage'],
      resources: ['safe'],
      subjects: [
        { type: 'shelf', id: 13 },
        { type: 'drawer', id: '*' },
      ],
    },
    {
      type: 'bookcase',
      id: '*',
      resources: ['*'],
      subjects: [{ type: 'shelf', id: 12, scope: ['update'] }],
    },
    { type: 'bookcase', id: 2 },
    { type: 'cellar', id: 1 },
  ],
};

/** `'bookcase 1/shelf 12'` as a path. */
export const path = (text) =>
  text
    .split('/')
    .filter(Boolean)
    .map((step) => step.split(' '))
    .map(([type, id]) => [type, /^[1-9]\d*$/.test(id) ? Number(id) : id]);

export const TYPES = ['bookcase', 'shelf', 'book'];

function nodeFields(depth) {
  const child = () =>
    fc.record(
      {
        type: fc.constantFrom(TYPES[depth], TYPES[depth], 'lamp'),
        id: fc.constantFrom(1, 2, '2', '*'),
        ...nodeFields(depth + 1),
      },
      { requiredKeys: ['type', 'id', 'resources', 'subjects'] },
    );
  const own = TYPES[depth] ?? 'page';
  return {
    mode: fc.constantFrom('allow', 'whitelist', 'deny'),
    scope: fc.subarray(['read', 'update', 'manage'], { maxLength: 2 }),
    resources: fc.constantFrom([own], [own], ['*'], [], ['lamp']),
    subjects:
      depth < TYPES.length
        ? fc.uniqueArray(child(), { maxLength: 4, selector: ({ type, id }) => `${type} ${id}` })
        : fc.constant([]),
  };
}

export const anyTree = fc.record(nodeFields(0));

/** Every path down to each depth, with ids that trees list and one that they never do. */
export const PATHS_BY_DEPTH = TYPES.reduce(
  (levels, type) => [
    ...levels,
    levels.at(-1).flatMap((above) => [1, 2, 3].map((id) => [...above, [type, id]])),
  ],
  [[[]]],
).slice(1);
