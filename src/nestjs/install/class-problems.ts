import type { ModulesContainer } from '@nestjs/core';
import type { GraphQLSchema } from 'graphql';
import type { Problem } from '../../plan/problems.js';
import { sameValue } from '../../support/same-value.js';
import { isList } from '../../support/values.js';
import { argsClassesOf } from '../metadata/arguments.js';
import type { Checks } from '../metadata/checks.js';
import { isClass, knownClasses, providedClasses, strayClasses } from '../metadata/classes.js';
import { placeOf, type Mark } from '../metadata/marks.js';
import { declaresField, typesOf, type Class } from '../metadata/storage.js';
import type { Endpoint } from './endpoint.js';
import { usesOn } from './uses.js';

/** The checks in the application's classes that reached no schema. */
export function classProblems(
  modules: ModulesContainer,
  endpoints: readonly Endpoint[],
  checks: Checks,
): Problem[] {
  const classes = [
    ...providedClasses(modules),
    ...endpoints.flatMap((endpoint) => classesAround(endpoint, checks)),
    ...strayClasses(),
  ];
  const family = [...new Set(classes.flatMap(checks.lineage.familyOf))];
  const heirsOf = (owner: Class): string[] =>
    classes.filter((each) => checks.lineage.familyOf(each).includes(owner)).map(({ name }) => name);
  return [
    ...family
      .flatMap(checks.marksOf)
      .filter((mark) => !checks.reached.has(mark) && !isOnUnservedField(mark))
      .filter((mark) => !endpoints.some(({ schema }) => isInSdl(mark, schema, checks)))
      .map((mark) => ({ coordinate: placeOf(mark), message: mark.flaw ?? fixFor(mark) })),
    ...family
      .filter((owner) => checks.lineage.hasUnknownSource(owner))
      .flatMap(heirsOf)
      .map((coordinate) => ({
        coordinate,
        message:
          'The class that it is mapped from cannot be found, nor its checks. Let that class be constructed with no arguments, or declare the fields here.',
      })),
  ];
}

/** A schema's own classes, its methods' parameters, and those that are only named like its types. */
function classesAround({ classes, handlers, schema }: Endpoint, checks: Checks): Class[] {
  const parameters = handlers.flatMap((handler) => {
    const { owner, member } = handler;
    const types: unknown = Reflect.getMetadata(
      'design:paramtypes',
      owner.prototype as object,
      member,
    );
    const plain = (isList(types) ? types : []).filter(isClass).filter(wasNeverGenerated);
    return [...plain, ...argsClassesOf(checks, handler)];
  });
  const namesakes = knownClasses()
    .filter(wasNeverGenerated)
    .filter((owner) => [owner, ...typesOf(owner)].some(({ name }) => schema.getType(name)));
  return [...classes.byName.values(), ...parameters, ...namesakes];
}

function wasNeverGenerated(owner: Class): boolean {
  return !typesOf(owner).some(({ properties }) => properties);
}

/** Such as one that `OmitType` left out. */
function isOnUnservedField({ owner, member, index, flaw }: Mark): boolean {
  const isField = member !== undefined && index === undefined && declaresField(owner, member);
  return isField && !flaw && !wasNeverGenerated(owner);
}

/** A class may be shared with a schema-first application that says the same in its SDL. */
function isInSdl({ owner, member, args }: Mark, schema: GraphQLSchema, checks: Checks): boolean {
  const type = schema.getType(typesOf(owner)[0]?.name ?? owner.name);
  const fields = type && 'getFields' in type ? type.getFields() : {};
  const element = member === undefined ? type : fields[member];
  return !!element && usesOn(element, checks.directiveName).some((use) => sameValue(use, args));
}

function fixFor({ member, index }: Mark): string {
  const fix =
    index !== undefined
      ? "an @Args('name') parameter whose argument is in the schema"
      : member !== undefined
        ? 'a @Field of a code-first type, or a method that resolves a field of the schema'
        : 'the class of a code-first type, or a @Resolver class that a GraphQLModule serves';
  return `Its check reaches no schema. Move it to ${fix}, or write @canCan in the SDL.`;
}
