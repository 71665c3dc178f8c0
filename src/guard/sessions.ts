import type { GraphQLResolveInfo } from 'graphql';
import { isObject } from '../ability/values.js';
import type { CanCanOptions } from './options.js';
import { PrivateMap } from './private-map.js';
import { Session } from './session.js';
import type { Source } from './source.js';

/** Keeps one session for each context, for as long as the context lives. */
export class Sessions {
  readonly #byContext = new PrivateMap<Session>();
  #count = 0;

  constructor(
    private readonly findAbility: CanCanOptions['ability'],
    private readonly sources: ReadonlyMap<string, Source>,
  ) {}

  get(context: unknown, info: GraphQLResolveInfo): Session {
    const session = this.#byContext.get(keyOf(context, info));
    if (session === undefined) return this.renew(context, info);
    if (session.execution === info.variableValues) return session;
    // A context that outlives an operation may have been given another ability since.
    if (!this.findAbility && !session.holds(abilityIn(context))) {
      return Object.assign(this.renew(context, info), { concreteTypes: session.concreteTypes });
    }
    session.execution = info.variableValues;
    return session;
  }

  /** Starts afresh, so that changed permissions count. */
  renew(context: unknown, info: GraphQLResolveInfo): Session {
    const find = this.findAbility ?? abilityIn;
    const session = new Session(
      ++this.#count,
      context,
      info.variableValues,
      () => find(context),
      this.sources,
    );
    this.#byContext.set(keyOf(context, info), session);
    return session;
  }
}

/** Each execution has variables of its own, which stand in for a context that is no object. */
function keyOf(context: unknown, info: GraphQLResolveInfo): object {
  return isObject(context) ? context : info.variableValues;
}

function abilityIn(context: unknown): unknown {
  return isObject(context) ? context.ability : undefined;
}
