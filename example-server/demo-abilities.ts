import { abilityFor } from './ability.js';

// DEMO ONLY: the token `demo-manager` is all it takes to be the manager. A real server verifies a
// session, loads its user and calls `abilityFor` for each request.
export default {
  guest: abilityFor(null),
  employee: abilityFor({ id: 'acme-engineer', companyId: 'acme', roles: ['employee'] }),
  manager: abilityFor({ id: 'acme-manager', companyId: 'acme', roles: ['manager'] }),
  admin: abilityFor({ id: 'acme-admin', companyId: 'acme', roles: ['admin'] }),
};
