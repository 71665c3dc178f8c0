import type { GraphQLResolveInfo } from 'graphql';

export type Path = GraphQLResolveInfo['path'];

/** A map from places in a response. Paths are compared by their keys: graphql-jit copies them. */
export class PathMap<Value> {
  // By the last key first, so that a miss spells out no path.
  readonly #values = new Map<string | number, Map<string, Value>>();

  get(path: Path): Value | undefined {
    return this.#values.get(path.key)?.get(spell(path.prev));
  }

  set(path: Path, value: Value): void {
    const values = this.#values.get(path.key) ?? new Map<string, Value>();
    this.#values.set(path.key, values.set(spell(path.prev), value));
  }
}

function spell(path: Path | undefined): string {
  return path ? `${spell(path.prev)}/${path.key}` : '';
}
