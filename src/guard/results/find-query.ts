import type { ObjectsPlan } from '../../plan/plan.js';
import type { SourceQuery } from '../../source/source.js';
import { fail } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { RelationQuery } from './relation-query.js';
import { relationIn } from './resolve-relation.js';

export type FoundQuery = SourceQuery | RelationQuery;

export function findQuery(
  call: Call,
  objects: ObjectsPlan,
  value: unknown,
): FoundQuery | undefined {
  const { field, session } = call;
  if (!field.hasSource) return undefined;
  const relation = relationIn(value);
  if (!relation) return queryIn(call, objects, value);
  const shared = session.batcher.share(field, relation.inputs, () =>
    queryIn(call, objects, relation.query()),
  );
  return shared
    ? new RelationQuery(session.batcher, relation, shared)
    : fail(
        `The function that ${field.plan.coordinate} gives to resolveRelation must return a query for the source of ${objects.typeName}, unexecuted and with no await. Drizzle's and Prisma's need scopable().`,
      );
}

export function queryIn(
  { session, context }: Call,
  { subjects }: ObjectsPlan,
  value: unknown,
): SourceQuery | undefined {
  for (const subject of subjects) {
    const query = session.sources.get(subject)?.query(value, context);
    if (query) return query;
  }
  return undefined;
}
