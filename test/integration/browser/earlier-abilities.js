import { defineAbility } from '../../../dist/esm/ability/index.js';
import { MARKUP } from './abilities.js';

export default {
  guest: defineAbility(({ can }) => {
    can('read', 'Post', { published: true });
  }),
  [MARKUP]: defineAbility(({ can, cannot }) => {
    can('read', 'Post');
    cannot('read', 'Post', 'email', { [MARKUP]: [1, 2] });
  }),
};
