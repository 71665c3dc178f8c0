import { ConcreteTypes } from './concrete-types.js';
import type { PathMap } from './path-map.js';
import type { Scope } from './scope.js';

/**
 * What the wrappers of one operation, or of one subscription event, tell each other. It goes by
 * place in the response, not by value: aliases and users share values, and middleware copies them.
 */
export class Execution {
  readonly concreteTypes = new ConcreteTypes();
  /** An event's value, which was resolved and checked before the event was let through. */
  event: { readonly coordinate: string; readonly result: unknown } | undefined;
  /** The objects within the delegated results that resolvers have returned. */
  delegated: WeakSet<object> | undefined;
  /** As `Type.key`, the response keys that have an alias, arguments or a directive. */
  chosenKeys: ReadonlySet<string> | undefined;
  /** The rows of queries that may not select every column. */
  partialRows: WeakSet<object> | undefined;
  scopes: PathMap<Scope> | undefined;
}
