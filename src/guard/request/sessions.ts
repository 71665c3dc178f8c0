import { OperationTypeNode, type GraphQLResolveInfo } from 'graphql';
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
  atFields: PathMap<Session> | undefined;
  /** Spares each field the search, while a query has only sessions for the whole. */
  usual: Session | undefined;
}

/**
 * Finds the session for a field. A context's ability can change while earlier results are still
 * being resolved, and an object's fields must be judged by the ability that let the object through.
 * So a session stays with the part of the response that it began: a query, a mutation, an event.
 */
export class Sessions {
  /**
   * An operation's sessions hide under this key on its variables, an object that the executor makes
   * for it alone. In a `WeakMap` they would outlive a collection, which costs more than all the
   * checks of a small request.
   */
  readonly #key = Symbol('graphql-cancan');
  /** By an event's root value, or by variables that take no key. */
  readonly #begun = new WeakMap<object, Begun>();
  /** By context, what the `ability` option last gave. */
  readonly #abilities = new WeakMap<object, unknown>();
  #count = 0;

  constructor(private readonly setup: Setup) {}

  get(context: unknown, info: GraphQLResolveInfo): Session {
    const usual = this.#on(info.variableValues)?.usual;
    return usual && usual.context === context ? usual : this.#find(context, info);
  }

  /** Starts afresh at this field, so that changed permissions count. */
  renew(context: unknown, info: GraphQLResolveInfo): Session {
    const begun = this.#begunIn(info);
    const session = this.#create(begun, context, true);
    (begun.atFields ??= new PathMap()).set(info.path, session);
    begun.usual = isWholeOperation(info) ? session : undefined;
    return session;
  }

  /** Starts afresh for an event, which the executor will resolve with `rootValue` as its root. */
  beginEvent(context: unknown, rootValue: object): Session {
    const begun = begin();
    this.#begun.set(rootValue, begun);
    const session = this.#create(begun, context, true);
    begun.forWhole.set(context, session);
    return session;
  }

  #find(context: unknown, info: GraphQLResolveInfo): Session {
    const begun = this.#begunIn(info);
    const { atFields, forWhole } = begun;
    for (let path: Path | undefined = info.path; atFields && path; path = path.prev) {
      const session = atFields.get(path);
      if (session && session.context === context) return session;
    }
    const session = forWhole.get(context) ?? this.#create(begun, context, false);
    forWhole.set(context, session);
    if (!atFields && !isSubscription(info)) begun.usual = session;
    return session;
  }

  #on(variables: object): Begun | undefined {
    return (variables as Readonly<Record<symbol, Begun | undefined>>)[this.#key];
  }

  #begunIn(info: GraphQLResolveInfo): Begun {
    const { rootValue, variableValues } = info;
    const ofEvent = isSubscription(info) && isObject(rootValue) && this.#begun.get(rootValue);
    const known = ofEvent || (this.#on(variableValues) ?? this.#begun.get(variableValues));
    if (known) return known;
    const value = begin();
    if (!Reflect.defineProperty(variableValues, this.#key, { value }))
      this.#begun.set(variableValues, value);
    return value;
  }

  #create({ execution }: Begun, context: unknown, isFresh: boolean): Session {
    if (isFresh && isObject(context)) this.#abilities.delete(context);
    const find = (): unknown => this.#findAbility(context, isFresh);
    return new Session(++this.#count, this.setup, execution, context, find);
  }

  #findAbility(context: unknown, isFresh: boolean): unknown {
    const { ability: find } = this.setup.options;
    if (!isObject(context)) return find?.(context);
    if (!find) return context.ability;
    if (isFresh || !this.#abilities.has(context)) this.#abilities.set(context, find(context));
    return this.#abilities.get(context);
  }
}

function begin(): Begun {
  return { execution: new Execution(), forWhole: new Map(), atFields: undefined, usual: undefined };
}

/** Whether every other field of the operation lies below this one. */
function isWholeOperation(info: GraphQLResolveInfo): boolean {
  const [first, second] = info.operation.selectionSet.selections;
  return !second && first === info.fieldNodes[0] && !isSubscription(info);
}

function isSubscription({ operation }: GraphQLResolveInfo): boolean {
  return operation.operation === OperationTypeNode.SUBSCRIPTION;
}
