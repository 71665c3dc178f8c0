import type { Condition } from '../../ability/conditions/condition.js';
import type { QueryPerParent, SourceQuery, Window } from '../../source/source.js';
import { fail, type Fields } from '../../support/values.js';
import type { Batcher } from '../request/batcher.js';
import type { ParentsRelation } from './resolve-relation.js';

interface Asked {
  readonly link: Fields;
  readonly window: Window | undefined;
}

/** One parent's share of `shared`. Parents that ask alike in one tick are answered by one statement. */
export function relationQuery(
  batcher: Batcher,
  shared: SourceQuery,
  relation: ParentsRelation,
  conditions: readonly Condition[] = [],
): SourceQuery {
  const { to, link } = relation;
  const matchesNothing = Object.values(link).includes(null);

  const ask = async <Answer>(
    what: string,
    window: Window | undefined,
    run: (query: QueryPerParent, all: readonly Asked[]) => PromiseLike<readonly Answer[]>,
  ): Promise<Answer> => {
    const variant = [what, !window, to, conditions];
    const [answers, place] = await batcher.add(shared, variant, [{ link, window }], async (all) => {
      let query = shared;
      for (const condition of conditions) query = await query.where(condition);
      return run(
        query.perParent(
          to,
          all.map((each) => each.link),
        ),
        all,
      );
    });
    return answers[place] ?? fail('The source gave no answer for a parent.');
  };

  return {
    isLimited: shared.isLimited,
    isPartial: shared.isPartial,
    where: (condition) => relationQuery(batcher, shared, relation, [...conditions, condition]),
    rows: async (window) =>
      matchesNothing
        ? []
        : ask('rows', window, (query, all) =>
            query.rows(window && all.flatMap((each) => each.window ?? [])),
          ),
    count: async () => (matchesNothing ? 0 : ask('count', undefined, (query) => query.counts())),
    perParent: () => fail('resolveRelation takes a query, not another relation.'),
  };
}
