import type { AnyAbility } from '../../ability/foreign/authority-of.js';
import { readName } from '../../ability/rule.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { readKnownKeys } from '../../support/read.js';
import { reject } from '../../support/values.js';
import { readCallback } from '../inputs.js';

export const DEFAULT_ACTIONS = Object.freeze({
  list: 'read',
  create: 'create',
  show: 'read',
  update: 'update',
  destroy: 'destroy',
});

export type HandlerName = keyof typeof DEFAULT_ACTIONS;

export interface RouteContext {
  readonly ability: AnyAbility;
}

/**
 * The records that a `list` handler may show: `filter` for those in memory, the rest for the
 * filter of a database adapter.
 *
 * @example
 * list: async (scope) => Response.json(await scope.filter(posts))
 */
export interface RouteScope<Ability = AnyAbility> {
  readonly ability: Ability;
  readonly action: string;
  readonly subject: string;
  readonly filter: <R extends object>(records: Iterable<R>) => Promise<R[]>;
}

type Step<Input, Context, Output> = (
  input: Input,
  context: Context,
  request: Request,
) => MaybePromise<Output>;

/** What `resourceRoute` takes. A method whose handler is left out is answered with 405. */
export interface RouteOptions<Context extends RouteContext, Loaded, Built> {
  readonly subject: string;
  /** Finds a record by the id in the URL. `show`, `update` and `destroy` need it. */
  readonly load?: Step<string, Context, Loaded | null | undefined>;
  /** Makes the record that a POST would store, without storing it. `create` needs it. */
  readonly build?: (request: Request, context: Context) => MaybePromise<Built>;
  /** GET or HEAD with no id. */
  readonly list?: Step<RouteScope<Context['ability']>, Context, Response>;
  /** POST with no id. */
  readonly create?: Step<Built, Context, Response>;
  /** GET or HEAD with an id. */
  readonly show?: Step<Loaded, Context, Response>;
  /** PUT or PATCH with an id. */
  readonly update?: Step<Loaded, Context, Response>;
  /** DELETE with an id. */
  readonly destroy?: Step<Loaded, Context, Response>;
  /** Another action for a handler, as in `{ show: 'download' }`. */
  readonly actions?: Readonly<Partial<Record<HandlerName, string>>>;
  /** Where to send a refused request instead; `undefined` keeps the status. */
  readonly redirect?: Step<403 | 404, Context, string | URL | undefined>;
}

const NEEDS = { create: 'build', show: 'load', update: 'load', destroy: 'load' };

export function assertRouteOptions(options: unknown): void {
  const handlers = Object.keys(DEFAULT_ACTIONS);
  const callbacks = [...handlers, 'load', 'build', 'redirect'];
  const fields = readKnownKeys(options, 'The route', ['subject', 'actions', ...callbacks]);
  const place = `of the ${readName(fields.subject, "The route's subject")} route`;
  for (const key of callbacks) if (key in fields) readCallback(fields[key], `${key} ${place}`);
  for (const [handler, needed] of Object.entries(NEEDS)) {
    if (handler in fields && !(needed in fields)) {
      reject(`${needed} ${place}`, `given along with ${handler}`, undefined);
    }
  }
  if (!('actions' in fields)) return;
  const actions = readKnownKeys(fields.actions, `actions ${place}`, handlers);
  for (const [key, action] of Object.entries(actions)) readName(action, `actions.${key} ${place}`);
}
