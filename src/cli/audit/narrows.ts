import { isDeepStrictEqual } from 'node:util';
import type { Check } from '../../plan/plan.js';
import { onRecord } from '../../reach/hurdle.js';
import type { Role } from '../../reach/role.js';
import { toCell } from '../matrix/cell.js';

/** Whether the check may deny the role a record that has passed those `given`. */
export function narrows(role: Role, given: readonly Check[], check: Check): boolean {
  const passed = given.map((each) => onRecord(role, each));
  const alone = toCell(passed);
  return (
    alone.access !== 'never' &&
    !isDeepStrictEqual(alone, toCell([...passed, onRecord(role, check)]))
  );
}
