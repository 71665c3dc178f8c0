import { isCustomAbility } from '../../ability/foreign/custom.js';
import { isPlainObject, kindOf } from '../../support/values.js';
import { exportOf, importModule } from './import-module.js';

/** The abilities that a module names, in its own order. */
export async function readAbilities(file: string): Promise<ReadonlyMap<string, unknown>> {
  const exports = await importModule(file);
  const table: unknown = await exportOf(exports, 'abilities');
  const isTable = isPlainObject(table) && !isCustomAbility(table);

  const abilities = new Map<string, unknown>();
  for (const [name, value] of Object.entries(isTable ? table : exports)) {
    const ability: unknown = await value;
    // Every ability has a `can`, ours and CASL's too. A module may export other things beside them.
    if (isCustomAbility(ability)) abilities.set(name, ability);
    else if (isTable)
      throw new Error(`${file}: "${name}" must be an ability, but is ${kindOf(ability)}.`);
  }
  if (abilities.size > 0) return abilities;
  throw new Error(
    `${file} exports no abilities. Write: export const abilities = { guest: abilityFor(null) }.`,
  );
}
