/** Its constructor returns `owner`, so a subclass's private fields are added to that object. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- the constructor is its purpose
class Adopting {
  constructor(owner: object) {
    return owner;
  }
}

interface Entry<Value> {
  readonly map: PrivateMap<Value>;
  value: Value;
  /** The entry of another map for the same key. */
  readonly next: Entry<unknown> | undefined;
}

class Entries extends Adopting {
  #first: Entry<unknown> | undefined;

  static find<Value>(key: object, map: PrivateMap<Value>): Entry<Value> | undefined {
    let entry = #first in key ? key.#first : undefined;
    while (entry && entry.map !== map) entry = entry.next;
    return entry as Entry<Value> | undefined;
  }

  static add<Value>(key: object, map: PrivateMap<Value>, value: Value): void {
    const entries = #first in key ? key : new Entries(key);
    entries.#first = { map, value, next: entries.#first };
  }
}

/**
 * A `WeakMap` that keeps each value in a private field of its key, where no other code can see,
 * copy or inherit it. V8 holds a real one's values until a full collection, and keeping every
 * request's objects that long costs more than all the checks of a small request.
 */
export class PrivateMap<Value> {
  #ofFrozen: WeakMap<object, Value> | undefined;

  get(key: object): Value | undefined {
    return Entries.find(key, this)?.value ?? this.#ofFrozen?.get(key);
  }

  set(key: object, value: Value): void {
    const entry = Entries.find(key, this);
    if (entry) entry.value = value;
    else if (Object.isExtensible(key)) Entries.add(key, this, value);
    else (this.#ofFrozen ??= new WeakMap()).set(key, value);
  }
}
