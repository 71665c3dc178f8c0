import {
  getNamedType,
  isAbstractType,
  isEnumType,
  isObjectType,
  type GraphQLDirective,
  type GraphQLNamedType,
} from 'graphql';
import { showInterfaces } from './interfaces.js';
import { openFields, type OpenFields } from './open-fields.js';
import { choicesIn, type Part, type Shown } from './shown.js';
import { inputsFrom } from './usable-inputs.js';
import type { Viewer } from './viewer.js';
import type { Whole } from './whole.js';

/** All that the viewer can get to from the roots. */
export function select(whole: Whole, viewer: Viewer): Shown {
  const { schema, audited } = whole;
  const open = openFields(whole, viewer);
  const { parts, unchecked } = walk(whole, open);

  const directives = schema.getDirectives();
  unchecked.push(...directives.filter(isForClients).flatMap(({ args }) => args));
  for (const part of inputsFrom(unchecked, () => true)) parts.add(part);
  // A directive that only the schema's author writes must not bring back what is hidden.
  for (const argument of directives.flatMap(({ args }) => args)) {
    const type = getNamedType(argument.type);
    if (parts.has(type)) parts.add(argument);
    else if (!audited.plan.inputs.has(type.name))
      for (const part of inputsFrom([argument], () => true)) parts.add(part);
  }

  const members: Shown['members'] = new Map();
  for (const type of whole.types.filter(isAbstractType))
    members.set(
      type,
      open.passing(type).filter((member) => parts.has(member)),
    );
  const shown = { parts, members };
  showInterfaces(whole, shown);
  return shown;
}

function walk({ schema }: Whole, open: OpenFields): { parts: Set<Part>; unchecked: Part[] } {
  const parts = new Set<Part>();
  const unchecked: Part[] = [];
  const types = new Set<GraphQLNamedType>();
  for (const root of [
    schema.getQueryType(),
    schema.getMutationType(),
    schema.getSubscriptionType(),
  ])
    if (root && (root === schema.getQueryType() || open.fields.get(root)?.length)) types.add(root);

  for (const type of types) {
    parts.add(type);
    // A value is checked as input only, so any of them may be returned.
    if (isEnumType(type)) for (const value of choicesIn(type)) parts.add(value);
    // Even a member with nothing to select gets through, and has a `__typename`.
    if (isAbstractType(type)) for (const member of open.passing(type)) types.add(member);
    if (!isObjectType(type)) continue;
    for (const field of open.fields.get(type) ?? []) {
      parts.add(field);
      types.add(getNamedType(field.type));
      const usable = open.inputs.get(field);
      if (usable) for (const part of usable) parts.add(part);
      else unchecked.push(...field.args);
    }
  }
  return { parts, unchecked };
}

function isForClients({ locations }: GraphQLDirective): boolean {
  return locations.some((each) =>
    /^(QUERY|MUTATION|SUBSCRIPTION|FIELD)$|FRAGMENT|VARIABLE/.test(each),
  );
}
