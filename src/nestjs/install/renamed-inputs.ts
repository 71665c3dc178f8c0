import { onlyNames } from '../../plan/annotation.js';
import type { Plan } from '../../plan/plan.js';
import { isObject } from '../../support/values.js';
import type { Annotated } from './annotate.js';
import { addUses, usesOn } from './uses.js';

/** Nest hands a renamed part of a write to the method as its property, so that is what it sets. */
export function nameProperties({ renamed }: Annotated, plan: Plan, directiveName: string): void {
  const objects = [...plan.inputs.values(), ...[...plan.fields.values()].map(({ input }) => input)];
  for (const { coordinate } of objects.flatMap((object) => object?.parts ?? [])) {
    const part = renamed.get(coordinate);
    if (part && !usesOn(part.element, directiveName).filter(isObject).some(onlyNames))
      addUses(part.element, directiveName, [{ attribute: part.property }]);
  }
}
