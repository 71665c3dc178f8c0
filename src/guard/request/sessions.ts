import type { GraphQLResolveInfo } from 'graphql';
import { isObject } from '../../support/values.js';
import { Execution } from './execution.js';
import { PathMap, type Path } from './path-map.js';
import { Session, type Setup } from './session.js';

/** The sessions of one execution. */
interface Begun {
  readonly execution: Execution;
  /** By context, since middleware may give a field another. */
  readonly forWhole: Map<unknown, Session>;
  /** Those that began at one field, and hold for all below it. */
  atFields?: PathMap<Session>;
}

/**
 * Finds the session for a field. A context's ability can change while earlier results are still
 * being resolved, and an object's fields must be judged by the ability that let the object through.
 * So a session stays with the part of the response that it began: a query, a mutation, an event.
 */
export class Sessions {
  /** By an operation's variables, which are its own, or by an event's root value. */
  readonly #begun = new WeakMap<object, Begun>();
  /** By context, what the `ability` option last gave. */
  readonly #abilities = new WeakMap<object, unknown>();

  constructor(private readonly setup: Setup) {}

  get(context: unknown, info: GraphQLResolveInfo): Session {
    const begun = this.#begunIn(info);
    const { atFields, forWhole } = begun;
    for (let path: Path | undefined = info.path; atFields && path; path = path.prev) {
      const session = atFields.get(path);
      if (session && session.context === context) return session;
    }
    return forWhole.get(context) ?? this.#beginWhole(begun, context);
  }

  /** Starts afresh at this field, so that changed permissions count. */
  renew(context: unknown, info: GraphQLResolveInfo): Session {
    const begun = this.#begunIn(info);
    const session = this.#create(begun, context, true);
    (begun.atFields ??= new PathMap()).set(info.path, session);
    return session;
  }

  /** Starts afresh for an event, which the executor will resolve with `rootValue` as its root. */
  beginEvent(context: unknown, rootValue: object): Session {
    return this.#beginWhole(this.#add(rootValue), context, true);
  }

  #begunIn({ operation, rootValue, variableValues }: GraphQLResolveInfo): Begun {
    const isEvent = (operation.operation as string) === 'subscription' && isObject(rootValue);
    const ofEvent = isEvent ? this.#begun.get(rootValue) : undefined;
    return ofEvent ?? this.#begun.get(variableValues) ?? this.#add(variableValues);
  }

  #add(key: object): Begun {
    const begun = { execution: new Execution(), forWhole: new Map(), atFields: undefined };
    this.#begun.set(key, begun);
    return begun;
  }

  #beginWhole(begun: Begun, context: unknown, isFresh = false): Session {
    const session = this.#create(begun, context, isFresh);
    begun.forWhole.set(context, session);
    return session;
  }

  #create({ execution }: Begun, context: unknown, isFresh: boolean): Session {
    if (isFresh && isObject(context)) this.#abilities.delete(context);
    const find = (): unknown => this.#findAbility(context, isFresh);
    return new Session(this.setup, execution, context, find);
  }

  #findAbility(context: unknown, isFresh: boolean): unknown {
    const { ability: find } = this.setup.options;
    if (!isObject(context)) return find?.(context);
    if (!find) return context.ability;
    if (isFresh || !this.#abilities.has(context)) this.#abilities.set(context, find(context));
    return this.#abilities.get(context);
  }
}
