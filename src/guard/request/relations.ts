import type { Clause } from '../../ability/clause.js';
import {
  named,
  not,
  type Condition,
  type PropertyCondition,
} from '../../ability/conditions/condition.js';
import type { Authority } from '../../ability/foreign/authority.js';
import type { Source } from '../../source/source.js';
import type { Fields } from '../../support/values.js';
import type { Batcher } from './batcher.js';

/** What a session has that it takes to ask a source. */
export interface Asker {
  readonly authority: Authority;
  readonly batcher: Batcher;
  readonly context: unknown;
}

/** Matches `record`, with `relations` answered by the source from the keys in `keys`. */
export async function matchInSource(
  session: Asker,
  source: Source,
  clause: Clause,
  relations: readonly PropertyCondition[],
  record: Fields,
  keys: Fields,
): Promise<unknown> {
  const answers = relations.map(async (relation) => {
    const names = source.relationKeys(relation.property, session.context) ?? [];
    const link = linkOf(keys, names, relation, clause);
    // Asked as a scope would ask it, since a softly deleted row can deny and cannot permit.
    const denies = negatedIn(clause.condition, !clause.allowed).includes(relation);
    const [results, index] = await session.batcher.add(
      relation,
      [source, denies],
      [link],
      (links) =>
        source.matchRelation(
          named(clause.name(), denies ? not(relation) : relation),
          links,
          session.context,
        ),
    );
    const answer = results[index];
    if (answer === undefined)
      throw new Error(`The source gave no answer for "${relation.property}".`);
    return [relation, answer !== denies] as const;
  });
  return clause.matches(record, new Map(await Promise.all(answers)));
}

function negatedIn(condition: Condition, isNegated: boolean): PropertyCondition[] {
  if ('property' in condition) return isNegated ? [condition] : [];
  if ('conditions' in condition)
    return condition.conditions.flatMap((each) => negatedIn(each, isNegated));
  return 'condition' in condition
    ? negatedIn(condition.condition, isNegated !== (condition.kind === 'not'))
    : [];
}

function linkOf(
  record: Fields,
  keys: readonly string[],
  { property }: PropertyCondition,
  clause: Clause,
): Fields {
  return Object.fromEntries(
    keys.map((key) => {
      if (record[key] !== undefined) return [key, record[key]];
      throw new TypeError(
        `Cannot check "${property}" for ${clause.name()}: neither it nor "${key}" is on the record. Load or select one of them.`,
      );
    }),
  );
}
