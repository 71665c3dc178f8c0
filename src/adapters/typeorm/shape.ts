import type { EntityMetadata } from 'typeorm';
import type { Bounds } from '../filter/queries.js';
import type { Builder } from './builder.js';

/** What a query's joins and limits make of its rows. */
export interface Shape {
  /** The `take` and `skip`, or the `limit` and `offset`: whichever TypeORM would obey. */
  readonly bounds: Bounds;
  readonly isLimited: boolean;
  /** One entity may come in several rows. */
  readonly repeats: boolean;
  /** It picks among such rows, so only running it tells which entities are left. */
  readonly cutsJoinedRows: boolean;
}

export function shapeOf({ expressionMap }: Builder): Shape {
  const { limit, offset, take, skip, joinAttributes, aliases, selectDistinctOn } = expressionMap;
  const isJoined = joinAttributes.length > 0;
  const repeats =
    aliases.filter(({ type }) => type === 'from').length > 1 ||
    joinAttributes.some(({ relation }) => !relation?.isWithJoinColumn);
  const obeysTake = isJoined
    ? [take, skip].some(Boolean)
    : limit === undefined && offset === undefined;
  const limitsRows = isGiven(limit, offset) || selectDistinctOn.length > 0;
  return {
    bounds: obeysTake ? { limit: take, offset: skip } : { limit, offset },
    isLimited: limitsRows || isGiven(take, skip),
    repeats,
    cutsJoinedRows: limitsRows && (repeats || (isJoined && obeysTake)),
  };
}

function isGiven(...bounds: unknown[]): boolean {
  return bounds.some((bound) => bound !== undefined && bound !== null);
}

/** The entity that the query returns, if it reads that from its table. */
export function entityOf({
  expressionMap: { mainAlias },
}: Pick<Builder, 'expressionMap'>): EntityMetadata | undefined {
  return mainAlias?.hasMetadata && !mainAlias.subQuery ? mainAlias.metadata : undefined;
}
