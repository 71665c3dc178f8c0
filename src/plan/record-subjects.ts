import { isCompositeType } from 'graphql';
import { unique } from '../support/collections.js';
import type { Planner } from './planner.js';
import { concreteTypes } from './shapes.js';

/**
 * What the records of `loads` or `builds` are to the ability, by concrete type. An interface, a
 * union or a type with a `subject` is not the name that its rules are written for.
 */
export function subjectsByType(
  { schema, types }: Planner,
  name: string,
): (readonly [type: string, subjects: readonly string[]])[] {
  const type = schema.getType(name);
  if (!isCompositeType(type)) return [[name, [name]]];
  return concreteTypes(schema, type).map((member) => {
    const subjects = types.get(member.name)?.subjects ?? [name];
    return [member.name, subjects.includes(name) ? [name] : subjects];
  });
}

/** Says what such records are checked as, if not as `name`. */
export function otherSubjects(planner: Planner, name: string): string | undefined {
  const subjects = unique(subjectsByType(planner, name).flatMap(([, each]) => each));
  return subjects.some((subject) => subject !== name)
    ? `${name} records are checked as ${subjects.map((subject) => `"${subject}"`).join(' or ')}.`
    : undefined;
}
