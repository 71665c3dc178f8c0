import { AbilityBuilder, createMongoAbility } from '@casl/ability';
import { defineAbility } from './library.js';

export const FIELDS = {
  id: 'Int',
  title: 'String',
  body: 'String',
  authorId: 'Int',
  teamId: 'Int',
  published: 'Boolean',
  archived: 'Boolean',
  views: 'Int',
  revenue: 'Int',
  email: 'String',
};
export const SENSITIVE = ['views', 'revenue', 'email'];
export const ASYNC = ['title', 'body', 'views'];
export const QUERY = `{ posts { ${Object.keys(FIELDS).join(' ')} } }`;

const SUBJECTS = 'Comment Team User Project Post Invoice Tag File Event Note'.split(' ');
const user = { id: 7, teamId: 3 };

/** All are permitted: half by one `can`, half by the other, and each is tried against the `cannot`. */
export const makeRows = (count) =>
  Array.from({ length: count }, (_, id) => ({
    id,
    title: `Post ${id}`,
    body: `Body of post ${id}`,
    authorId: id % 2 ? user.id : 8,
    teamId: user.teamId,
    published: id % 2 === 0,
    archived: false,
    views: id * 3,
    revenue: id * 5,
    email: `author${id}@example.com`,
  }));

/** 40 rules over 10 subjects. The attribute rule takes the place of one. */
function addRules({ can, cannot }, withAttributeRule) {
  for (const subject of SUBJECTS) {
    can('read', subject, { published: true });
    can('read', subject, { authorId: user.id });
    cannot('read', subject, { archived: true });
    if (withAttributeRule && subject === 'Post') {
      cannot('read', subject, SENSITIVE, { teamId: { $ne: user.teamId } });
    } else {
      can('update', subject, { authorId: user.id });
    }
  }
}

export const ourAbility = (withAttributeRule) =>
  defineAbility((builder) => addRules(builder, withAttributeRule));

// The cheapest way for CASL to learn a record's type: no tag and no lookup.
const caslOptions = { detectSubjectType: () => 'Post' };

export function caslAbility(withAttributeRule) {
  const builder = new AbilityBuilder(createMongoAbility);
  addRules(builder, withAttributeRule);
  return builder.build(caslOptions);
}
