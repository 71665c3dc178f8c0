import { propertyConditions, type Condition } from '../../ability/conditions/condition.js';
import { restatementsIn, withPathsAsRelations } from '../../ability/foreign/paths.js';
import type { SourceQuery } from '../../source/source.js';

/** The scope with CASL's paths as relations, where the query takes them; `undefined` if it takes none. */
export async function overRelations(
  scope: Condition,
  query: SourceQuery,
  isRelation: (property: string) => boolean,
): Promise<Condition | undefined> {
  const fitting = new Set<Condition>();
  for (const restated of restatementsIn(scope)) {
    // A refusal can make a source read its catalog again, so a JSON column is not even tried.
    const startsAtRelations = propertyConditions(restated).every(
      ({ kind, property }) => kind !== 'relation' || isRelation(property),
    );
    if (startsAtRelations && (await takes(query, restated))) fitting.add(restated);
  }
  return fitting.size > 0 ? withPathsAsRelations(scope, (each) => fitting.has(each)) : undefined;
}

async function takes(query: SourceQuery, condition: Condition): Promise<boolean> {
  try {
    await query.where(condition);
    return true;
  } catch (error) {
    if (error instanceof TypeError) return false;
    throw error;
  }
}
