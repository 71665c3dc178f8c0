import { PARAM_ARGS_METADATA } from '@nestjs/graphql';
import type { Checks, Target } from './checks.js';
import type { Mark } from './marks.js';
import { metadataOf, type Class } from './storage.js';

/** A method of a resolver, or a `@Field` of a type. */
export interface Member {
  readonly owner: Class;
  readonly member: string;
}

export const INPUT: Target = { side: 'input', interfaces: [] };

/** By Nest's number for the kind of parameter, a colon, and its index. */
export function parametersOf({
  owner,
  member,
}: Member): Readonly<Record<string, { data?: unknown }>> {
  const found: unknown = Reflect.getMetadata(PARAM_ARGS_METADATA, owner, member);
  return (found ?? {}) as ReturnType<typeof parametersOf>;
}

const ARGS = 3;

/** The marks on the `@Args` parameter of this name, in the method and in those that it overrides. */
export function onParameter(checks: Checks, { owner, member }: Member, name: string): Mark[] {
  const marks = checks.lineage
    .familyOf(owner)
    .flatMap(checks.marksOf)
    .filter((mark) => mark.member === member && mark.index !== undefined)
    .filter(
      ({ owner, index = 0 }) => parametersOf({ owner, member })[`${ARGS}:${index}`]?.data === name,
    );
  for (const mark of marks) checks.reached.add(mark);
  return marks;
}

/** The `@ArgsType` classes that a method takes. */
export function argsClassesOf(checks: Checks, { owner, member }: Member): Class[] {
  return checks.lineage
    .familyOf(owner)
    .flatMap((each) => metadataOf(each).params.getAll())
    .filter(({ kind, methodName }) => kind === 'args' && methodName === member)
    .map((parameter) => parameter.typeFn());
}

/** The properties of a class that a schema knows by this name. */
export function membersNamed(checks: Checks, owner: Class, schemaName: string): Member[] {
  const fields = checks.lineage.fieldsOf(owner).filter((field) => field.schemaName === schemaName);
  return [...new Set(fields.map(({ name }) => name))].map((member) => ({ owner, member }));
}
