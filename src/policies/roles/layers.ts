import type { Layer, Role } from './builder.js';

/**
 * Where each role's rules come from, highest rank first: itself, its groups, what it includes.
 * A layer reached twice keeps its higher place, since the lower could never decide.
 */
export function layersByRole(roles: readonly Role[]): ReadonlyMap<Role, readonly Layer[]> {
  const found = new Map<Role, readonly Layer[]>();

  const layersOf = (role: Role, trail: readonly Role[]): readonly Layer[] => {
    if (trail.includes(role)) {
      const names = [...trail.slice(trail.indexOf(role)), role].map(({ name }) => `"${name}"`);
      throw new TypeError(`Roles include each other in a cycle: ${names.join(' > ')}.`);
    }
    let layers = found.get(role);
    if (!layers) {
      const below = includedBy(role, roles).flatMap((each) => layersOf(each, [...trail, role]));
      layers = [...new Set([role, ...role.groups, ...below])];
      found.set(role, layers);
    }
    return layers;
  };

  return new Map(roles.map((role) => [role, layersOf(role, [])]));
}

/** In the order of definition, so that there is one ranking wherever two roles meet. */
function includedBy({ name, includes }: Role, roles: readonly Role[]): Role[] {
  const included = roles.filter((role) => includes.includes(role.name));
  const unknown = includes.find((wanted) => !included.some((role) => role.name === wanted));
  if (unknown === undefined) return included;
  throw new TypeError(
    `Role "${name}" includes "${unknown}", which is not a role. ` +
      `The roles are ${roles.map((role) => role.name).join(', ')}.`,
  );
}
