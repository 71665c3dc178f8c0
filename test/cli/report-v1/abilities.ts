import { defineAbility } from 'graphql-cancan';

export const abilities = {
  guest: defineAbility(() => {}),
  clerk: defineAbility(({ can, cannot }) => {
    can(['read', 'update', 'refund'], 'Order', { total: { $lt: 500 } });
    cannot('read', 'Order', 'note', { customer: { vip: true } }).because('Ask a manager.');
    can('read', 'Invoice', (invoice) => invoice.number !== null);
  }),
  admin: defineAbility(({ can }) => void can('manage', 'all')),
};
