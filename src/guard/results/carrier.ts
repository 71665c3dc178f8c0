import { isObject } from '../../support/values.js';
import type { Scope } from '../request/call.js';

export interface Cargo {
  readonly scope?: Scope;
  /** A field of the value that has already been resolved and checked. */
  readonly resolved?: { readonly coordinate: string; readonly result: unknown };
}

/**
 * Takes the place of a connection, an edge or a subscription event on its way through the
 * executor, to bring what one wrapper found to the next. A table keyed by the value would not do:
 * two aliases, or two users, may share the value. Every field of such a type unpacks it.
 */
export class Carrier {
  readonly #value: unknown;
  readonly #cargo: Cargo;

  constructor(value: unknown, cargo: Cargo) {
    // With middleware between two guards, the inner one has packed it already.
    const inner = Carrier.cargoOf(value);
    const scope =
      inner?.scope && cargo.scope
        ? { ...cargo.scope, checks: [...inner.scope.checks, ...cargo.scope.checks] }
        : (cargo.scope ?? inner?.scope);
    this.#value = Carrier.unpack(value);
    this.#cargo = inner ? { ...cargo, scope } : cargo;
  }

  static unpack(value: unknown): unknown {
    return isObject(value) && #value in value ? value.#value : value;
  }

  static cargoOf(value: unknown): Cargo | undefined {
    return isObject(value) && #cargo in value ? value.#cargo : undefined;
  }
}
