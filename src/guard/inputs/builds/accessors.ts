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
  if (names.length === 0) return;
  const accessors = accessorsOf(old);
  const missesState = names.some((name) => accessors.has(name) || `_${name}` in old);
  const refusing =
    (name: string, what = 'its getter') =>
    (cause?: unknown): never => {
      throw new TypeError(
        `Cannot check "${name}" on a built ${subject}: ${what} may not see the new values. Give "${name}" in the values option, or read the stored properties in the rule.`,
        { cause },
      );
    };
  for (const name of Object.getOwnPropertyNames(old)) {
    if (accessors.has(name) || names.includes(name)) continue;
    const value = old[name];
    // As with Prisma's computed fields, a proxy works it out from the loaded row.
    if (value !== undefined && Object.getOwnPropertyDescriptor(old, name)?.value === undefined)
      Object.defineProperty(copy, name, { enumerable: false, get: refusing(name) });
    else if (typeof value === 'function' && !readsThis(value))
      Object.defineProperty(copy, name, { value: () => refusing(name, 'that function')() });
  }
  for (const [name, accessor] of accessors) {
    const { get } = accessor;
    if (!get || names.includes(name) || onlyStores(name, accessor)) continue;
    const refuse = refusing(name);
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

/** An arrow, a bound function or a closure would read the loaded record, whatever it is called on. */
function readsThis(method: unknown): boolean {
  return /^(?:async\s+)?(?:function\b|(?!async\b)[\w$]+\s*\()[^]*\bthis\b/.test(String(method));
}
