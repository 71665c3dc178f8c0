import { isPlainObject, type Fields } from '../../../support/values.js';

export interface Accessor {
  readonly get?: (() => unknown) | undefined;
  readonly set?: ((value: unknown) => void) | undefined;
}

/** A record's getters and setters, its classes' included. */
export function accessorsOf(record: Fields): ReadonlyMap<string, Accessor> {
  const accessors = new Map<string, Accessor>();
  const seen = new Set<string>(['__proto__']);
  for (
    let owner: object | null = record;
    owner && owner !== Object.prototype;
    owner = Object.getPrototypeOf(owner) as object | null
  ) {
    for (const name of Object.getOwnPropertyNames(owner)) {
      if (seen.has(name)) continue;
      seen.add(name);
      const descriptor = Object.getOwnPropertyDescriptor(owner, name);
      if (descriptor && !('value' in descriptor)) accessors.set(name, descriptor);
    }
  }
  return accessors;
}

/**
 * Makes the getters of a copy throw where they could answer from the old values: those that work
 * out something from state which `values` did not reach, or which no copy has.
 */
export function distrustGetters(copy: Fields, old: Fields, values: Fields, subject: string): void {
  const names = Object.keys(values);
  const accessors = accessorsOf(old);
  const missesState = names.some((name) => accessors.has(name) || `_${name}` in old);
  for (const [name, accessor] of names.length > 0 ? accessors : []) {
    const { get } = accessor;
    if (!get || names.includes(name) || onlyStores(name, accessor)) continue;
    const refuse = (cause?: unknown): never => {
      throw new TypeError(
        `Cannot check "${name}" on a built ${subject}: its getter may not see the new values. Give "${name}" in the values option, or read the stored properties in the rule.`,
        { cause },
      );
    };
    const guarded = (): unknown => {
      if (missesState) refuse();
      try {
        return get.call(copy);
      } catch (error) {
        return refuse(error);
      }
    };
    Object.defineProperty(copy, name, { configurable: true, get: guarded });
  }
}

/** A class may keep a property as `_authorId` or in an object of attributes, where its methods look. */
export function showToMethods(copy: Record<string, unknown>, old: Fields, values: Fields): void {
  if (isPlainObject(old)) return;
  // Not its accessors, whose setters could reach the loaded record's state.
  const own = Object.keys(copy).filter(
    (key) => 'value' in (Object.getOwnPropertyDescriptor(old, key) ?? {}),
  );
  for (const [name, value] of Object.entries(values)) {
    for (const key of own.includes(name) ? [] : own) {
      const state = copy[key];
      if (key === `_${name}`) copy[key] = value;
      else if (/^[_$]*(attributes|props|data)$/.test(key) && isPlainObject(state) && name in state)
        copy[key] = { ...state, [name]: value };
    }
  }
}

/** It hands back the property of its own name, as `return this.#authorId` does. */
function onlyStores(name: string, { get, set }: Accessor): boolean {
  const body = /\{\s*return ([^;{}]*?);?\s*\}\s*$/.exec(String(get))?.[1] ?? '';
  const last =
    /^(?:this(?:\.#?[\w$]+)*\.[#_]*|[\w$]+\(this, _(?:[A-Z][\w$]*_)?)([\w$]+?)\d*(?:, "f")?\)?$/.exec(
      body,
    )?.[1];
  // Libraries define one pair of functions for every column.
  const isGenerated = !!set && !String(get).startsWith(`get ${name}(`);
  return last === name || isGenerated;
}
