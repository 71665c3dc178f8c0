import { getNamedType, isEnumType, type GraphQLNamedType } from 'graphql';
import type { Planner } from './planner.js';
import { fieldsOf } from './shapes.js';

/** Refuses guarded input types and enums where no request's use of them could be checked. */
export function reportUnenforceable(
  { schema, survey, report }: Planner,
  guarded: ReadonlySet<GraphQLNamedType>,
  holders: ReadonlyMap<GraphQLNamedType, readonly unknown[]>,
): void {
  for (const { name, args, locations } of schema.getDirectives()) {
    // Only a directive that a client can write takes a client's input.
    if (
      !locations.some((location) =>
        /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|FRAGMENT_.*|INLINE_.*|VARIABLE_.*)$/.test(location),
      )
    )
      continue;
    for (const arg of args.filter(({ type }) => guarded.has(getNamedType(type)))) {
      report(
        `@${name}(${arg.name}:)`,
        "Its type is guarded, but a directive's argument cannot be checked. Give it a type of its own.",
      );
    }
  }
  const enums = new Set(
    [...guarded].filter((type) => isEnumType(type) && holders.get(type)?.length === 0),
  );
  if (enums.size === 0) return;
  for (const field of survey.objectTypes.flatMap((type) => Object.values(fieldsOf(type)))) {
    for (const arg of field.args) enums.delete(getNamedType(arg.type));
  }
  for (const { name } of enums) {
    report(
      name,
      'Enum values are checked as input, and this enum is never an input. Guard the field that returns it.',
    );
  }
}
