// One query field, `it`, for a caller who may read every employee and only their own salary.
import { expect, vi } from 'vitest';
import { employee, ME } from '../guard/inputs/staff.js';
import { everything, guarded, run } from '../support/graphql.js';

export const SALARY = '@canCan(action: "read", subject: "Employee", attribute: "salary")';
export const LOADS = '@canCan(loads: "Employee")';
export const me = { id: ME };
export const other = { id: 1 };

const TYPES = `
  type Team { id: Int }
  type Employee @canCan(action: "read") {
    id: Int, pay: Int, salary: Int, teamPay: Int, team: Team, manager: Employee
  }
  type Edge { cursor: String, node: Employee }
  type Page { edges: [Edge], nodes: [Employee], totalCount: Int, nodesCount: Int, subnodes: Int }
  input Pay { above: Int ${SALARY} }`;

/** `value` is what the resolver returns, whatever it is asked. */
export function serve(field, types = '', value = [other, me], options = {}) {
  const resolve = vi.fn(typeof value === 'function' ? value : () => value);
  const schema = guarded(
    `${TYPES} ${types} type Query { ${field} }`,
    { Query: { it: resolve } },
    { loaders: { Employee: () => [other, me] }, ...options },
  );
  const ask = (request, ability = employee) => run(schema, ability, `{ ${request} }`);
  return {
    ask,
    resolve,
    async expectAnswer(request, it) {
      expect(await ask(request)).toEqual({ data: { it } });
    },
    /** Only a caller who may read every salary gets an answer. */
    async expectRefusal(request, reason) {
      const message = expect.stringMatching(`^Not authorized to read Employee.salary. .*${reason}`);
      expect(await ask(request)).toEqual({
        data: { it: null },
        errors: [{ message, path: ['it'], extensions: { code: 'FORBIDDEN' } }],
      });
      expect(await ask(request, everything)).toEqual({ data: { it: expect.anything() } });
    },
  };
}

export const INDIRECT = 'may be about records that are not checked';
export const LIMIT = 'towards its limit';
export const ONE = 'may pick one of the others';
export const FINISHED = 'counts and cursors';
export const POSITIONS = 'positions in its result';

export const words = (text) => text.trim().split(/\s+/);
/** SDL for arguments or input fields of one type. */
export const each = (names, type) => names.map((name) => `${name}: ${type}`).join(', ');
