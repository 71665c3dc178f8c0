import { gateExtension, type Gate } from '../../guard/install/gate.js';
import type { Plan } from '../../plan/plan.js';
import type { Field } from '../../plan/shapes.js';
import { entitiesGate, gateFor } from '../calls/gates.js';
import { handingOver } from '../calls/given.js';
import type { Handler } from '../calls/handlers.js';
import type { Annotated } from './annotate.js';

/**
 * Puts each root field behind its method's guards, and `handingOver` before Nest's resolvers.
 * `references` are the reference resolvers for which Nest runs guards.
 */
export function connect({ served }: Annotated, plan: Plan, references: readonly Handler[]): void {
  for (const [coordinate, { field, handlers }] of served) {
    const { operation, hint } = plan.fields.get(coordinate) ?? {};
    const handler = handlers.find(({ callback }) => isIn(field, callback)) ?? handlers.at(-1);
    if (handler) {
      const step = operation === 'subscription' ? 'subscribe' : 'resolve';
      field[step] &&= handingOver(field[step]);
      if (operation) addGate(field, gateFor(handler));
    } else if (operation && field.name === '_entities' && references.length > 0) {
      addGate(field, entitiesGate(references));
    } else if (hint) {
      // Nest gives every `@Field` a resolver, and a hint must have none.
      field.resolve = undefined;
    }
  }
}

/** Where two methods claim one field, Nest has chosen. */
function isIn({ resolve, subscribe }: Field, callback: unknown): boolean {
  return typeof callback === 'function'
    ? callback === resolve
    : Reflect.get(Object(callback), 'subscribe') === subscribe;
}

function addGate(field: Field, gate: Gate): void {
  field.extensions = { ...field.extensions, ...gateExtension(gate) };
}
