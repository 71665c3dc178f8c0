import {
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  type GraphQLInterfaceType,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import type { Element } from '../../plan/elements.js';
import { operationOf, type Field } from '../../plan/shapes.js';
import { groupBy } from '../../support/collections.js';
import type { Handler } from '../calls/handlers.js';
import {
  argsClassesOf,
  INPUT,
  membersNamed,
  onParameter,
  type Member,
} from '../metadata/arguments.js';
import { together, type Checks, type Target } from '../metadata/checks.js';
import type { Mark } from '../metadata/marks.js';
import { metadataOf, type Class } from '../metadata/storage.js';
import { addUses } from './uses.js';

/** What the later steps need to know of the classes behind a schema. */
export interface Annotated {
  /** The methods that may resolve each field of an object type, by coordinate. */
  readonly served: Map<string, { readonly field: Field; readonly handlers: readonly Handler[] }>;
  /** The arguments and input fields that `@Field({ name })` renamed, by coordinate. */
  readonly renamed: Map<string, { readonly element: Element; readonly property: string }>;
}

/** Writes the classes' marks into a schema that Nest has just made, as directives. */
export function annotate(
  schema: GraphQLSchema,
  classes: ReadonlyMap<string, Class>,
  handlers: readonly Handler[],
  checks: Checks,
): Annotated {
  const { served, renamed }: Annotated = { served: new Map(), renamed: new Map() };
  const byCoordinate = groupBy(handlers, ({ type, name }) => `${type}.${name}`);
  const write = (element: Element, ...groups: (readonly Mark[])[]): void => {
    addUses(
      element,
      checks.directiveName,
      together(groups).map(({ args }) => args),
    );
  };
  const noteName = (element: Element & { name: string }, at: string, [first]: Member[]): void => {
    if (first && first.member !== element.name)
      renamed.set(at, { element, property: first.member });
  };

  function annotateOutput(type: GraphQLObjectType | GraphQLInterfaceType, owner?: Class): void {
    const interfaces = type.getInterfaces().map(({ name }) => name);
    const target: Target = { side: 'output', interfaces };
    const isOfRecord = !operationOf(schema, type);
    if (owner) write(type, checks.onClass(owner, target));
    // A field that is inherited keeps the checks of the method that resolves it in the parent.
    const family = (owner ? checks.lineage.familyOf(owner) : []).map(metadataOf);
    const ancestors = family.flatMap((each) => (each.objectType ?? each.interface)?.name ?? []);
    const hosts = [...new Set([type.name, ...ancestors, ...interfaces])];

    for (const field of Object.values(type.getFields())) {
      const coordinate = `${type.name}.${field.name}`;
      const all = hosts.flatMap((host) => byCoordinate.get(`${host}.${field.name}`) ?? []);
      if (isObjectType(type)) served.set(coordinate, { field, handlers: all });
      const methods = all.filter((handler) => !interfaces.includes(handler.type));
      const properties = owner ? membersNamed(checks, owner, field.name) : [];
      write(
        field,
        ...properties.map(({ owner, member }) => checks.onMember(owner, member, target)),
        ...methods.map(({ owner, member }) =>
          checks.onMemberAndClass(owner, member, target, isOfRecord),
        ),
      );
      annotateArguments(field, coordinate, [...properties, ...methods]);
    }
  }

  function annotateArguments(field: Field, coordinate: string, members: Member[]): void {
    const argsClasses = members.flatMap((member) => argsClassesOf(checks, member));
    for (const arg of field.args) {
      const properties = argsClasses.flatMap((owner) => membersNamed(checks, owner, arg.name));
      noteName(arg, `${coordinate}(${arg.name}:)`, properties);
      write(
        arg,
        ...members.map((member) => onParameter(checks, member, arg.name)),
        ...properties.map(({ owner, member }) => checks.onMemberAndClass(owner, member, INPUT)),
      );
    }
  }

  for (const type of Object.values(schema.getTypeMap())) {
    const owner = classes.get(type.name);
    if (isObjectType(type) || isInterfaceType(type)) annotateOutput(type, owner);
    if (!isInputObjectType(type) || !owner) continue;
    write(type, checks.onClass(owner, INPUT));
    for (const field of Object.values(type.getFields())) {
      const properties = membersNamed(checks, owner, field.name);
      noteName(field, `${type.name}.${field.name}`, properties);
      write(field, ...properties.map(({ member }) => checks.onMember(owner, member, INPUT)));
    }
  }
  return { served, renamed };
}
