import type { QueryPerParent, SourceQuery, Window } from '../../source/source.js';
import { fail, type Fields } from '../../support/values.js';
import type { Batcher } from '../request/batcher.js';
import type { ParentsRelation } from './resolve-relation.js';

interface Asked {
  readonly link: Fields;
  readonly window: Window | undefined;
}

type Run<Answer> = (query: QueryPerParent, all: readonly Asked[]) => PromiseLike<readonly Answer[]>;

const everyRow: Run<readonly object[]> = (query) => query.rows();
const windows: Run<readonly object[]> = (query, all) =>
  query.rows(all.flatMap(({ window }) => window ?? []));
const counts: Run<number> = (query) => query.counts();

/** One parent's share of `whole`. Parents that ask alike in one tick are answered by one statement. */
export class RelationQuery {
  constructor(
    private readonly batcher: Batcher,
    private readonly relation: ParentsRelation,
    readonly whole: SourceQuery,
  ) {}

  /** The same parent's share of another query. */
  of(whole: SourceQuery): RelationQuery {
    return new RelationQuery(this.batcher, this.relation, whole);
  }

  rows(window?: Window): Promise<readonly object[]> {
    return this.#ask(window ? windows : everyRow, [], window);
  }

  count(): Promise<number> {
    return this.#ask(counts, 0);
  }

  #ask<Answer>(run: Run<Answer>, ifNull: Answer, window?: Window): Promise<Answer> {
    const { batcher, whole } = this;
    const { to, link } = this.relation;
    if (to.some((key) => link[key] === null)) return Promise.resolve(ifNull);
    const added = batcher.add(whole, run, [{ link, window }], (all) => {
      const links = all.map((each) => each.link);
      return run(whole.perParent(to, links), all);
    });
    return added.then(
      ([answers, place]) => answers[place] ?? fail('The source gave no answer for a parent.'),
    );
  }
}
