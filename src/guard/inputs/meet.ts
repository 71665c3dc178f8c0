import type { Check } from '../../plan/plan.js';
import type { Call } from '../request/call.js';
import { judge, judgeForAll, judgeForSome, type Objection } from '../verdicts/judge.js';
import { argumentsRecord } from './arguments-record.js';
import type { Demand } from './demands.js';
import { requireOfAll } from './filtered-results.js';

/** Asks what can be asked before anything is loaded. */
export function meet({ requirement, settledBy, isFilter }: Demand, call: Call): Objection {
  const { on, kind, check, filtersResult, isManual } = requirement;
  if (on === 'parent') return judge(call, kind, check, call.parent);
  if (on === 'arguments') return judge(call, kind, check, argumentsRecord(call));
  if (on === 'loaded' && settledBy === 'records') return undefined;

  if (filtersResult || settledBy === 'results')
    call.scope = { ...call.scope, checks: including(call.scope.checks, check) };
  if (isManual || settledBy !== 'nothing') {
    if (isFilter && !isManual && call.session.enforces(check.subject))
      call.filters = including(call.filters ?? [], check);
    return judgeForSome(call, kind, check);
  }
  return isFilter ? requireOfAll(call, check, 'indirect') : judgeForAll(call, kind, check);
}

function including(checks: readonly Check[], check: Check): readonly Check[] {
  return checks.includes(check) ? checks : [...checks, check];
}
