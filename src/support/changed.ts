/** A spread that adds properties gives each copy a hidden class of its own, which slows all that reads it. */
export function changed<Value extends object>(value: Value, changes: Partial<Value>): Value {
  return Object.assign({}, value, changes);
}
