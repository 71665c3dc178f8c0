import type { Requirement } from '../../plan/plan.js';
import type { Call } from '../request/call.js';
import { judge, judgeForAll, judgeForSome, type Objection } from '../verdicts/judge.js';
import { argumentsRecord } from './arguments-record.js';

/** `awaitsRecords`: the request loads or builds the subject, and those records are checked later. */
export function meet(call: Call, requirement: Requirement, awaitsRecords: boolean): Objection {
  const { on, kind, check, filtersResult, isManual } = requirement;
  if (on === 'parent') return judge(call, kind, check, call.parent);
  if (on === 'arguments') return judge(call, kind, check, argumentsRecord(call));
  if (on === 'loaded' && awaitsRecords) return undefined;

  const { checks, keepsPositions } = call.scope;
  if (filtersResult && !checks.includes(check))
    call.scope = { keepsPositions, checks: [...checks, check] };
  return awaitsRecords || filtersResult || isManual
    ? judgeForSome(call, kind, check)
    : judgeForAll(call, kind, check);
}
