import { addedAt } from '../../plan/added-names.js';
import type { InputPlan, Plan } from '../../plan/plan.js';
import type { Problem } from '../../plan/problems.js';
import type { Handler } from '../calls/handlers.js';
import { isWish, type Wish } from '../decorators/parameters.js';
import { parametersOf } from '../metadata/arguments.js';
import { isPublic, type Checks } from '../metadata/checks.js';

export function wishesOf(handler: Handler): Wish[] {
  return Object.values(parametersOf(handler))
    .map(({ data }) => data)
    .filter(isWish);
}

/** A `@Loaded` or `@Built` that names no record of the method's field. */
export function unknownRecords(handler: Handler, plan: Plan, input?: InputPlan): Problem[] {
  return wishesOf(handler).flatMap((wish) => {
    if (wish.graphqlCanCan === 'CurrentAbility') return [];
    const steps = typeof wish.path === 'string' ? wish.path.split('.') : [];
    const holder = steps.slice(0, -1);
    const isLoaded = wish.graphqlCanCan === 'Loaded';
    const paths = [...(input ? addedAt(plan, input, holder) : [])]
      .filter(([, record]) => 'by' in record === isLoaded)
      .map(([name]) => [...holder, name].join('.'));
    if (paths.includes(wish.path)) return [];
    const fix =
      paths.length > 0
        ? `Name one of ${paths.map((path) => `"${path}"`).join(', ')}.`
        : `Add ${isLoaded ? 'loads' : 'builds'}, or give the path to the input that has it, such as "input.post".`;
    return {
      coordinate: `${handler.owner.name}.${handler.member}`,
      message: `@${wish.graphqlCanCan}("${wish.path}") names no record that the field ${isLoaded ? 'loads' : 'builds'}. ${fix}`,
    };
  });
}

/** A reference resolver has no field to carry a check, its own or its class's. */
export function uncheckedReferences(references: readonly Handler[], checks: Checks): Problem[] {
  return references
    .filter(({ owner, member }) => {
      const marks = checks.onMemberAndClass(owner, member, { side: 'output', interfaces: [] });
      return !marks.every(isPublic);
    })
    .map(({ owner, member, type }) => ({
      coordinate: `${owner.name}.${member}`,
      message: `A check on a reference resolver, or on its class, cannot guard it. Guard the type ${type}, and give the method @CanCan({ action: null }).`,
    }));
}
