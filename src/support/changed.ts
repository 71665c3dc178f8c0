/**
 * A spread that adds properties gives each copy a hidden class of its own, which slows all that
 * reads it. Not for what may be parsed JSON, whose `__proto__` key would become the prototype.
 */
export function changed<Value extends object>(value: Value, changes: Partial<Value>): Value {
  return Object.assign({}, value, changes);
}
