import { defineAbility } from '../../../dist/esm/ability/index.js';

export const MARKUP =
  '</script><b title="\'">b</b> &amp; *c* _d_ `e` ~~f~~ | \\| [g](h) http://localhost www.i.test j@k.test';

export default {
  guest: defineAbility(({ can, cannot }) => {
    can('read', 'Post', { published: true });
    cannot('read', 'Post', 'email');
  }),
  [MARKUP]: defineAbility(({ can, cannot }) => {
    can('read', 'Post');
    cannot('read', 'Post', 'email', { [MARKUP]: 1 }).because(MARKUP);
  }),
};
