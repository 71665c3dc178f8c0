import type { Clause } from '../../ability/clause.js';
import {
  named,
  propertyConditions,
  type Condition,
  type PropertyCondition,
} from '../../ability/conditions/condition.js';
import type { Authority } from '../../ability/foreign/authority.js';
import type { Source } from '../../source/source.js';
import { isPromise } from '../../support/maybe-promise.js';
import { isIterable, isObject, type Fields } from '../../support/values.js';
import type { Batcher } from './batcher.js';

/** What a session has that it takes to ask a source. */
interface Session {
  readonly authority: Authority;
  readonly batcher: Batcher;
  readonly context: unknown;
  readonly sources: ReadonlyMap<string, Source>;
}

/** Lets the subject's source answer for the relations that a record does not carry. */
export function withStoredRelations(
  session: Session,
  subject: string,
  clauses: readonly Clause[],
): readonly Clause[] {
  const { context } = session;
  const source = session.sources.get(subject);
  if (!source || !session.authority.isNative) return clauses;
  return clauses.map((clause) => {
    const relations = propertyConditions(clause.condition).filter(({ property }) =>
      source.relationKeys(property, context),
    );
    if (relations.length === 0) return clause;
    return {
      ...clause,
      matches: (record) => {
        const missing = relations.filter(
          (relation) => !isCarried(source, record, relation, context),
        );
        return missing.length === 0
          ? clause.matches(record)
          : matchInSource(session, source, clause, missing, record, record);
      },
    };
  });
}

/** Matches `record`, with `relations` answered by the source from the keys in `keys`. */
export async function matchInSource(
  session: Session,
  source: Source,
  clause: Clause,
  relations: readonly PropertyCondition[],
  record: Fields,
  keys: Fields,
): Promise<unknown> {
  const answers = relations.map(async (relation) => {
    const names = source.relationKeys(relation.property, session.context) ?? [];
    const link = linkOf(keys, names, relation, clause);
    const [results, index] = await session.batcher.add(relation, source, [link], (links) =>
      source.matchRelation(named(clause.name(), relation), links, session.context),
    );
    const answer = results[index];
    if (answer === undefined)
      throw new Error(`The source gave no answer for "${relation.property}".`);
    return [relation, answer] as const;
  });
  return clause.matches(record, new Map(await Promise.all(answers)));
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

/** A gateway's record throws for what it lacks, or has only on the client's terms. */
function isCarried(
  source: Source,
  record: Fields,
  condition: Condition,
  context: unknown,
): boolean {
  try {
    return !source.misleads?.(record, condition, context) && carries(record, condition);
  } catch {
    return false;
  }
}

/** Whether the record holds everything that the condition reads, all the way down. */
function carries(record: Fields, condition: Condition): boolean {
  return propertyConditions(condition).every((part) => {
    const value = record[part.property];
    if (value === undefined || typeof value === 'function' || isPromise(value)) return false;
    if (part.kind !== 'relation') return true;
    const related = isIterable(value) ? [...value] : [value];
    return related.every(
      (each) => each === null || (isObject(each) && carries(each, part.condition)),
    );
  });
}
