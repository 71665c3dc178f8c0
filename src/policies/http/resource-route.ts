import { AccessDenied } from '../../ability/access-denied.js';
import { decide } from '../../ability/clause.js';
import { authorityOf } from '../../ability/foreign/authority-of.js';
import type { Authority } from '../../ability/foreign/authority.js';
import { andThen, attempt, mapTogether, type MaybePromise } from '../../support/maybe-promise.js';
import { assertRecord, reject } from '../../support/values.js';
import { dispatch, ON_COLLECTION, ON_RECORD, refusal } from './methods.js';
import {
  assertRouteOptions,
  DEFAULT_ACTIONS,
  type RouteContext,
  type RouteOptions,
} from './route-options.js';

type Outcome = Response | 403 | 404 | undefined;

/**
 * Guards a resource that is served outside GraphQL. Your router finds the id, if there is one.
 *
 * @example
 * const files = resourceRoute({
 *   subject: 'File',
 *   load: (id) => findFile(id),
 *   show: (file) => new Response(file.bytes),
 * });
 * const response = await files(request, { ability }, id);
 */
export function resourceRoute<
  Context extends RouteContext = RouteContext,
  Loaded extends object = object,
  Built extends object = object,
>(
  options: RouteOptions<Context, Loaded, Built>,
): (request: Request, context: Context, id?: string) => Promise<Response> {
  assertRouteOptions(options);
  const route = { ...options };
  const { subject } = route;
  const actions = { ...DEFAULT_ACTIONS, ...route.actions };

  function permits(authority: Authority, action: string, record: unknown): MaybePromise<boolean> {
    if (record === null || record === undefined) return false;
    assertRecord(record, subject);
    return andThen(decide(authority.clauses(action, subject), record), ({ allowed }) => allowed);
  }

  async function serveCollection(request: Request, context: Context): Promise<Outcome> {
    const { ability } = context;
    const authority = authorityOf(ability);
    const name = dispatch(request, ON_COLLECTION, route);
    if (typeof name !== 'string') return name;
    const action = actions[name];
    if (!(await authority.forSome(action, subject)).allowed) return 403;

    if (name === 'create') {
      const record = await route.build?.(request, context);
      if (!record || !(await permits(authority, action, record))) return 403;
      return route.create?.(record, context, request);
    }
    const filter = async <R extends object>(records: Iterable<R>): Promise<R[]> => {
      const all = [...records];
      const permitted = await mapTogether(all, (record) => permits(authority, action, record));
      return all.filter((_, index) => permitted[index]);
    };
    return route.list?.({ ability, action, subject, filter }, context, request);
  }

  async function serveRecord(request: Request, context: Context, id: string): Promise<Outcome> {
    const authority = authorityOf(context.ability);
    const name = dispatch(request, ON_RECORD, route);
    if (typeof name !== 'string') return name;
    // A loader that refuses a record must not show that it exists.
    const record = await unlessDenied(null, () => route.load?.(id, context, request));
    if (!record || !(await permits(authority, 'read', record))) return 404;
    if (actions[name] !== 'read' && !(await permits(authority, actions[name], record))) return 403;
    return route[name]?.(record, context, request);
  }

  return async (request, context, id) => {
    const outcome = await unlessDenied(403, () =>
      id === undefined ? serveCollection(request, context) : serveRecord(request, context, id),
    );
    if (outcome !== 403 && outcome !== 404) {
      return outcome ?? reject(`The result of a ${subject} handler`, 'a Response', outcome);
    }
    const location = await route.redirect?.(outcome, context, request);
    return location ? refusal(303, { location: String(location) }) : refusal(outcome);
  };
}

function unlessDenied<T, const F>(fallback: F, work: () => MaybePromise<T>): MaybePromise<T | F> {
  return attempt<T | F>(work, (error) => {
    if (error instanceof AccessDenied) return fallback;
    throw error;
  });
}
