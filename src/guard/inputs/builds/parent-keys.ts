import { lowerCamel } from '../../../plan/names.js';
import { relationsTo } from '../../../plan/shapes.js';
import type { Call } from '../../request/call.js';
import type { Place } from '../read-input.js';
import { isKeyOf, type Proposal } from './proposal.js';

/** Whether a nested create's property may link it to its parent, by the schema or either's source. */
export function leadsToParent(
  { session, context, info }: Call,
  input: Place,
  proposal: Proposal,
  property: string,
): boolean {
  const { build, source, within } = proposal;
  if (!within) return false;
  const parentSource = session.sources.get(within.subject);
  const relations = [
    'parent',
    lowerCamel(within.subject),
    ...relationsTo(info.schema, build.subject, within.subject),
  ];
  const stem = property.replace(/(Id|ID|_id)$/, '');
  const target = source?.relationTarget?.(stem, context);
  if (target && target.table === parentSource?.tableName?.(context)) relations.push(stem);
  if (relations.some((name) => name === property || isKeyOf(proposal, name, property))) return true;

  // The parent's relation is named on the way here, as in `posts: { create: [] }`.
  for (let place: Place | undefined = input; place?.via; place = place.parent) {
    if (place !== input && place.build) break;
    if (parentSource?.relationTarget?.(place.via.name, context)?.keys.includes(property))
      return true;
  }
  return false;
}
