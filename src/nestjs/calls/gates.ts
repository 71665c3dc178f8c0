import type { Gate } from '../../guard/install/gate.js';
import { isList, isObject } from '../../support/values.js';
import { PASS, type NestInfo } from './given.js';
import type { Handler } from './handlers.js';
import { AFTER_GUARDS } from './split-call.js';

/**
 * Runs a root field within its method's guards and exception filters. The filters get what Nest's
 * own steps throw, after any transaction has rolled back; they do not get our denials.
 */
export function gateFor({ owner, member, runGuards }: Handler): Gate {
  return async ([parent, args, context, info], proceed) => {
    const guarded: { outcome?: () => unknown } = {};
    const afterGuards = async (): Promise<void> => {
      const thrown = new Set<unknown>();
      const passed: NestInfo = { ...info, [PASS]: { owner, member, context, thrown } };
      try {
        const value = await proceed(passed);
        guarded.outcome = () => value;
      } catch (error) {
        if (thrown.has(error)) throw error;
        guarded.outcome = () => {
          throw error;
        };
      }
    };
    const answer = await runGuards(parent, args, context, { ...info, [AFTER_GUARDS]: afterGuards });
    if (guarded.outcome) return guarded.outcome();
    // A filter answered. If that is data, it is checked as the method's would have been.
    const isData = answer !== undefined && answer !== null && !(answer instanceof Error);
    return isData ? proceed(info, () => answer) : answer;
  };
}

/**
 * Federation's `_entities` has no guards of its own. Those of its reference resolvers run once
 * beforehand, to sign the user in; their refusal stands when they run again for each reference.
 */
export function entitiesGate(references: readonly Handler[]): Gate {
  return async ([, args, context, info], proceed) => {
    const sent: unknown = isObject(args) ? args.representations : undefined;
    const attempts = references.map(({ type, runGuards }) => {
      const first = isList(sent) && sent.find((each) => isObject(each) && each.__typename === type);
      return first && runGuards(first, context, { ...info, [AFTER_GUARDS]: () => undefined });
    });
    await Promise.allSettled(attempts);
    return proceed(info);
  };
}
