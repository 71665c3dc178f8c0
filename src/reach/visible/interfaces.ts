import {
  getNamedType,
  isAbstractType,
  isInterfaceType,
  isObjectType,
  isRequiredArgument,
  type GraphQLInterfaceType,
  type GraphQLNamedType,
} from 'graphql';
import { fieldsOf, type Field } from '../../plan/shapes.js';
import type { Part, Shown } from './shown.js';
import type { Whole } from './whole.js';

/**
 * An interface has each field and argument that the viewer can use on one of its members. Its other
 * implementers must then have them too, although their guards will refuse.
 */
export function showInterfaces(whole: Whole, shown: Shown): void {
  // Added afterwards, so that what one interface forces is no reason for another to show it.
  const needed = whole.types
    .filter(isInterfaceType)
    .flatMap((type) =>
      Object.keys(type.getFields()).flatMap((name) => partsFor(whole, shown, type, name)),
    );
  for (const part of needed) shown.parts.add(part);
}

/** What it takes to show one field of an interface; nothing, if that would show something hidden. */
function partsFor(whole: Whole, shown: Shown, type: GraphQLInterfaceType, name: string): Part[] {
  const { parts, members } = shown;
  const versionIn = (each: GraphQLNamedType): Field[] => {
    const field = fieldsOf(each)[name];
    return field ? [field] : [];
  };
  const usable = (members.get(type) ?? []).flatMap(versionIn).filter((each) => parts.has(each));
  if (usable.length === 0) return [];

  const implementersOf = (each: GraphQLInterfaceType): GraphQLNamedType[] => [
    ...(members.get(each) ?? []),
    ...whole.schema.getImplementations(each).interfaces.filter((sub) => members.get(sub)?.length),
  ];
  const family = [type, ...implementersOf(type)];
  const versions = family.flatMap(versionIn);
  const declared = new Set(versionIn(type).flatMap(({ args }) => args.map((each) => each.name)));
  const all = versions.flatMap(({ args }) => args).filter((each) => declared.has(each.name));
  const names = new Set(
    all.filter((each) => parts.has(each) || isRequiredArgument(each)).map((each) => each.name),
  );
  const args = all.filter((each) => names.has(each.name));

  const canShow =
    args.every((each) => parts.has(getNamedType(each.type))) &&
    family.filter(isInterfaceType).every((parent) =>
      versionIn(parent).every((promised) =>
        implementersOf(parent)
          .flatMap(versionIn)
          .every((given) => fits(shown, given, promised)),
      ),
    );
  if (!canShow) return [];
  return [...family, ...versions, ...args, ...versions.map((each) => getNamedType(each.type))];
}

/** An implementer may return a narrower type, which has to stay a part of the wider one. */
function fits({ parts, members }: Shown, given: Field, promised: Field): boolean {
  const [narrow, wide] = [getNamedType(given.type), getNamedType(promised.type)];
  if (isAbstractType(narrow) && members.get(narrow)?.length) return true;
  if (narrow === wide) return parts.has(narrow);
  return isObjectType(narrow) && isAbstractType(wide) && !!members.get(wide)?.includes(narrow);
}
