import { getNamedType } from 'graphql';
import { flatName, lowerCamel, stemOfKey } from '../../../plan/names.js';
import { concreteTypes, fieldsOf, listDepth } from '../../../plan/shapes.js';
import type { RelationTarget } from '../../../source/source.js';
import type { Fields } from '../../../support/values.js';
import type { Call } from '../../request/call.js';
import type { Place } from '../read-input.js';
import { givesKeys, isKeyOf, type Proposal } from './proposal.js';

/** Whether a nested create's property may link it to its parent, by the schema or either's source. */
export function leadsToParent(
  call: Call,
  input: Place,
  proposal: Proposal,
  parent: Fields | undefined,
  property: string,
): boolean {
  const { build, source, within, parentAs, context } = proposal;
  if (!within) return false;
  const stem = stemOfKey(property);
  const target = source?.relationTarget?.(stem ?? property, context);
  const parentTable = call.session.sources.get(within.subject)?.tableName?.(context);
  const declared = relationsTo(call, build.subject, within.subject);
  const relations = ['parent', lowerCamel(within.subject), ...declared];
  const inverses = relationsOnTheWay(call, input, within.subject);
  if (
    (target && target.table === parentTable) ||
    relations.some((name) => name === property || isKeyOf(proposal, name, property)) ||
    inverses.some(({ keys }) => keys.includes(property))
  )
    return true;

  // Until the link is known, it may be any key that is not known to be for something else.
  const fields = call.field.runtime.plan.rowNames(build.subject);
  const isLinkKnown =
    declared.length + inverses.length + parentAs.length > 0 ||
    relations.some(
      (name) => givesKeys(proposal, name) || fields.columns.includes(flatName(`${name}Id`)),
    );
  if (isLinkKnown || stem === undefined) return false;
  const isSharedWithParent = parent?.[property] !== undefined;
  return (
    !(target && parentTable) && !fields.relations.includes(flatName(stem)) && !isSharedWithParent
  );
}

/** The fields of one type that may return a single record of a subject. */
function relationsTo({ info: { schema }, field }: Call, from: string, subject: string): string[] {
  const isSubject = ({ name }: { name: string }): boolean =>
    name === subject || !!field.runtime.plan.types.get(name)?.subjects.includes(subject);
  const owner = schema.getType(from);
  return Object.values(owner ? fieldsOf(owner) : {})
    .filter(({ type }) => listDepth(type) === 0)
    .filter(({ type }) => concreteTypes(schema, getNamedType(type)).some(isSubject))
    .map(({ name }) => name);
}

/** The parent's relations that are named on the way to the input, as in `posts: { create: [] }`. */
function relationsOnTheWay(call: Call, input: Place, subject: string): RelationTarget[] {
  const { via, parent } = input;
  const own = via && call.session.sources.get(subject)?.relationTarget?.(via.name, call.context);
  const above = parent && !parent.build ? relationsOnTheWay(call, parent, subject) : [];
  return own ? [own, ...above] : above;
}
