import { getNamedType, isInputObjectType, type GraphQLNamedType } from 'graphql';
import { typesWithin } from '../../plan/input-graph.js';
import type { InputValue } from '../../plan/input-value.js';
import type { Audited, AuditedField } from '../../reach/audited.js';
import type { Warning } from '../report.js';

export const NOT_ATTRIBUTES = ['id', 'clientMutationId'];

/** The inputs of a write to a subject that no attribute rule on that subject can refuse. */
export function uncheckedInputs({ plan }: Audited, field: AuditedField): Warning[] {
  const { coordinate, mayWrite, requirements, input, definition } = field;
  const { loads = [], builds = [] } = input ?? {};
  const hasSubject =
    loads.length + builds.length > 0 || requirements.some(({ on }) => on === 'subject');
  if (!mayWrite || !hasSubject) return [];

  const objects = input ? [input, ...typesWithin(plan.inputs, input.fields).values()] : [];
  const exempt = objects.flatMap(({ parts }) => parts).filter(({ property }) => property === null);
  const checked = new Set([
    ...(input?.requirements.keys() ?? []),
    ...loads.map((load) => load.coordinate),
    ...builds.flatMap((build) => [build, ...build.attributes]).map((each) => each.coordinate),
    ...exempt.map((part) => part.coordinate),
  ]);
  const seen = new Set<GraphQLNamedType>();
  const escaping = (value: InputValue, place: string, path: string): string[] => {
    const type = getNamedType(value.type);
    if (checked.has(place) || NOT_ATTRIBUTES.includes(value.name) || seen.has(type)) return [];
    if (!isInputObjectType(type)) return [path];
    seen.add(type);
    return Object.values(type.getFields()).flatMap((each) =>
      escaping(each, `${type.name}.${each.name}`, `${path}.${each.name}`),
    );
  };
  // The `keys` option reads these, and with no `builds` no directive can say so.
  const identifies = ({ name, type }: InputValue): boolean =>
    !!input?.load && builds.length === 0 && (name === 'where' || getNamedType(type).name === 'ID');
  const paths = definition.args
    .filter((argument) => !identifies(argument))
    .flatMap((argument) => escaping(argument, `${coordinate}(${argument.name}:)`, argument.name));
  if (paths.length === 0) return [];
  const message = `Attribute rules do not reach ${paths.sort().join(', ')}. Use builds, or guard each input that is written.`;
  return [{ code: 'unchecked-input', coordinate, message }];
}
