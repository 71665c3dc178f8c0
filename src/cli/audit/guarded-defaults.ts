import { readInput } from '../../guard/inputs/read-input.js';
import type { InputValuePlan, Plan } from '../../plan/plan.js';
import type { Audited } from '../../reach/audited.js';

/** The inputs whose default would be checked if it were sent, and the coordinates of those checks. */
export function guardedDefaults({ plan, fields }: Audited): [InputValuePlan, string[]][] {
  const guarded = new Set(fields.flatMap(({ input }) => [...(input?.requirements.keys() ?? [])]));
  return [
    ...fields.flatMap(({ input }) => input?.fields ?? []),
    ...[...plan.inputs.values()].flatMap((type) => type.fields),
  ].flatMap((value) => {
    const used = usedByDefault(plan, value).filter((coordinate) => guarded.has(coordinate));
    return used.length > 0 ? [[value, used]] : [];
  });
}

/** What a request would use if it sent the default and the schema declared none. */
function usedByDefault(plan: Plan, value: InputValuePlan): string[] {
  const args = { [value.name]: value.defaultValue };
  const { uses } = readInput(
    plan,
    { fields: [{ ...value, defaultValue: undefined }], parts: [] },
    args,
  );
  return [...uses.keys()].map(({ coordinate }) => coordinate);
}
