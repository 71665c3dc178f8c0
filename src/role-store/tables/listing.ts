import type { Holder, HolderKind } from '../rules/holder.js';
import { ruleFromText, type StoredRule } from '../rules/stored-rule.js';

/**
 * A role or group, as `list` gives it.
 *
 * @example
 * const names = (await store.list()).map(({ name }) => name);
 */
export interface StoredRole {
  readonly name: string;
  readonly kind: HolderKind;
  readonly rank: number;
  /** The groups that a role is in. */
  readonly groups: readonly string[];
  /** `rule` is `undefined` if it cannot be read; `lint` says why. */
  readonly rules: readonly { readonly id: string; readonly rule: StoredRule | undefined }[];
}

export function describeHolder(holder: Holder): StoredRole {
  return { ...holder, rules: holder.rules.map(({ id, text }) => ({ id, rule: readable(text) })) };
}

function readable(text: string): StoredRule | undefined {
  try {
    return ruleFromText(text, 'rule').json;
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}
