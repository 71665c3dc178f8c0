import { responsePathAsArray, type GraphQLResolveInfo } from 'graphql';
import type { Source } from '../../source/source.js';
import { isObject } from '../../support/values.js';
import type { CanCanOptions } from './options.js';
import { PrivateMap } from './private-map.js';
import { Session } from './session.js';

/**
 * Finds the session for a field. A context's ability can change while earlier results are still
 * being resolved, and an object's fields must be judged by the ability that let the object through.
 * So a session stays with the part of the response that it began: a query, a mutation, an event.
 */
export class Sessions {
  readonly #latest = new PrivateMap<Session>();
  /** By an execution's variables, which are its own, then by the path at which each began. */
  readonly #begun = new PrivateMap<Map<string, Session>>();
  readonly #ofEvent = new PrivateMap<Session>();
  /** The last one got from `#latest`, or put there. Every field asks, mostly for the same as the one before. */
  #recent: Session | undefined;
  #count = 0;

  constructor(
    private readonly findAbility: CanCanOptions['ability'],
    private readonly sources: ReadonlyMap<string, Source>,
  ) {}

  get(context: unknown, info: GraphQLResolveInfo): Session {
    const recent = this.#recent;
    return recent && recent.wholeOf === info.variableValues && recent.context === context
      ? recent
      : this.#find(context, info);
  }

  #find(context: unknown, info: GraphQLResolveInfo): Session {
    const latest = this.#latest.get(keyOf(context, info));
    if (latest && latest.wholeOf === info.variableValues) return this.#keepForTick(latest);
    const begun = this.#findBegun(info);
    return begun && begun.context === context ? begun : this.#beginQuery(context, info, latest);
  }

  /** Starts afresh at this field, so that changed permissions count. */
  renew(context: unknown, info: GraphQLResolveInfo): Session {
    const session = this.#create(context, info);
    this.#begunIn(info).set(responsePathAsArray(info.path).reduce<string>(extend, ''), session);
    return session;
  }

  /** The executor will resolve the event with `rootValue` as its root. */
  keepForEvent(rootValue: object, session: Session): void {
    this.#ofEvent.set(rootValue, session);
  }

  /** For one tick only, so that the schema keeps nothing of a request alive. */
  #keepForTick(session: Session): Session {
    if (!this.#recent) void Promise.resolve().then(() => (this.#recent = undefined));
    return (this.#recent = session);
  }

  #findBegun(info: GraphQLResolveInfo): Session | undefined {
    const ofEvent = isObject(info.rootValue) ? this.#ofEvent.get(info.rootValue) : undefined;
    const begun = this.#begun.get(info.variableValues);
    if (ofEvent || !begun) return ofEvent;
    let path = '';
    let nearest = begun.get(path);
    for (const key of responsePathAsArray(info.path)) {
      path = extend(path, key);
      nearest = begun.get(path) ?? nearest;
    }
    return nearest;
  }

  #beginQuery(context: unknown, info: GraphQLResolveInfo, latest: Session | undefined): Session {
    // A context that outlives an operation may have been given another ability since.
    const isCurrent = latest && (this.findAbility ?? latest.holds(abilityIn(context)));
    const session = isCurrent ? latest : this.#create(context, info);
    const begun = this.#begunIn(info).set('', session);
    if (begun.size === 1) session.wholeOf = info.variableValues;
    return session;
  }

  #create(context: unknown, info: GraphQLResolveInfo): Session {
    const find = this.findAbility ?? abilityIn;
    const session = new Session(++this.#count, context, () => find(context), this.sources);
    this.#latest.set(keyOf(context, info), session);
    return this.#keepForTick(session);
  }

  #begunIn({ variableValues }: GraphQLResolveInfo): Map<string, Session> {
    const begun = this.#begun.get(variableValues) ?? new Map<string, Session>();
    this.#begun.set(variableValues, begun);
    return begun;
  }
}

function extend(path: string, key: string | number): string {
  return `${path}/${key}`;
}

/** An execution's variables stand in for a context that is no object. */
function keyOf(context: unknown, info: GraphQLResolveInfo): object {
  return isObject(context) ? context : info.variableValues;
}

function abilityIn(context: unknown): unknown {
  return isObject(context) ? context.ability : undefined;
}
