import type { GraphQLResolveInfo } from 'graphql';

export type Path = GraphQLResolveInfo['path'];

/** A map from places in a response. Paths are compared by their keys: graphql-jit copies them. */
export class PathMap<Value> {
  #value: Value | undefined;
  /** By a path's last key, the map for the rest of it. */
  #above: Map<string | number, PathMap<Value>> | undefined;

  get(path: Path | undefined): Value | undefined {
    return path ? this.#above?.get(path.key)?.get(path.prev) : this.#value;
  }

  set(path: Path | undefined, value: Value): void {
    if (!path) return void (this.#value = value);
    const above = this.#above?.get(path.key) ?? new PathMap<Value>();
    (this.#above ??= new Map()).set(path.key, above);
    above.set(path.prev, value);
  }
}
