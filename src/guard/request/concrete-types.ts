import type { GraphQLResolveInfo } from 'graphql';
import { isObject } from '../../support/values.js';

/**
 * The type that each value of an abstract field was checked as. The executor is given the same
 * answer, so the user's `resolveType` runs once and cannot change its mind after the check.
 */
export class ConcreteTypes {
  #objects: WeakMap<object, Map<string, string>> | undefined;
  #primitives: Map<unknown, Map<string, string>> | undefined;

  remember(value: unknown, info: GraphQLResolveInfo, typeName: string): void {
    const byField = (this.#find(value) ?? new Map<string, string>()).set(fieldOf(info), typeName);
    if (isObject(value)) (this.#objects ??= new WeakMap()).set(value, byField);
    else (this.#primitives ??= new Map()).set(value, byField);
  }

  recall(value: unknown, info: GraphQLResolveInfo): string | undefined {
    return this.#find(value)?.get(fieldOf(info));
  }

  #find(value: unknown): Map<string, string> | undefined {
    return isObject(value) ? this.#objects?.get(value) : this.#primitives?.get(value);
  }
}

// In the `info` that graphql-jit gives to `resolveType`, `fieldName` is the abstract type's name.
function fieldOf({ parentType, fieldName, fieldNodes }: GraphQLResolveInfo): string {
  return `${parentType.name}.${fieldNodes[0]?.name.value ?? fieldName}`;
}
