import type { Clause } from '../../../ability/clause.js';
import { hasEquals } from '../../../ability/conditions/equatable.js';
import {
  propertyConditions,
  type Condition,
  type PropertyCondition,
} from '../../../ability/conditions/condition.js';
import { compile, type Answers } from '../../../ability/conditions/match.js';
import { isKeyFor } from '../../../plan/names.js';
import { andThen, mapTogether, type MaybePromise } from '../../../support/maybe-promise.js';
import { isDate, isList, isObject, type Fields } from '../../../support/values.js';
import { matchInSource } from '../../request/relations.js';
import type { Session } from '../../request/session.js';
import { isSameKey } from '../keys.js';
import { valuesOf, type Proposal } from './proposal.js';
import { isVouchedFor, whyUnread } from './unread.js';
import type { Version } from './versions.js';

/** What a built record seems to carry of a relation is the caller's word, or out of date. */
export function matchBuilt(session: Session, version: Version, clause: Clause): unknown {
  const { record, proposal } = version;
  const { source, old } = proposal;
  if (clause.hidesRelation) refuseRelation(version, clause);
  const conditions = propertyConditions(clause.condition);
  const answerers = conditions.map((each) => answererOf(session, version, clause, each));
  const [ofParent = [], ofSource = []] = ['parent', 'source'].map((who) =>
    conditions.filter((_, index) => answerers[index] === who),
  );

  const asked = mapTogether(ofParent, (each) =>
    andThen(askParent(session, version, clause, each), (answer) => [each, !!answer] as const),
  );
  return andThen(asked, (fromParent) => {
    const matches = (_: unknown, fromSource: Answers = new Map<Condition, boolean>()): unknown =>
      clause.matches(record, new Map([...fromParent, ...fromSource]));
    if (!source || ofSource.length === 0) return matches(record);
    const keyNames = ofSource.flatMap(
      ({ property }) => source.relationKeys(property, session.context) ?? [],
    );
    const keys = old
      ? record
      : Object.fromEntries(keyNames.map((key) => [key, record[key] ?? null]));
    return matchInSource(session, source, { ...clause, matches }, ofSource, record, keys);
  });
}

function answererOf(
  { authority, context }: Session,
  version: Version,
  clause: Clause,
  condition: PropertyCondition,
): 'record' | 'parent' | 'source' {
  const { proposal, record, draft } = version;
  const { kind, property } = condition;
  const { subject, typeName, coordinate } = proposal.build;
  const why = whyUnread(proposal, condition, draft.nesting);
  if (why) {
    throw new TypeError(
      `Cannot check ${clause.name()} on a built ${subject}: it reads "${property}", and ${why}. ` +
        `Give that property, or the relation's key, in the values option for "${typeName ?? coordinate}".`,
    );
  }
  if (isVouchedFor(proposal, property)) return 'record';
  if (proposal.source?.isEmbedded?.(property, context)) return 'record';
  const isParent = proposal.parentAs.includes(property);
  if (!isParent && !proposal.source?.relationKeys(property, context)) {
    const isRelation =
      kind === 'relation' ||
      holdsRelation(record, property, authority.isNative) ||
      linksAnew(proposal, condition);
    if (!isRelation) return 'record';
  } else if (authority.isNative) return isParent ? 'parent' : 'source';
  return refuseRelation(version, clause);
}

function askParent(
  session: Session,
  version: Version,
  clause: Clause,
  asked: PropertyCondition,
): MaybePromise<unknown> {
  if (asked.kind === 'equals' && asked.value === null) return false;
  if (asked.kind !== 'relation' || !version.parent) return refuseRelation(version, clause);
  const { condition, property } = asked;
  const matches = compile(condition, { name: clause.name, missingIsNull: false }, `${property}.`);
  return matchBuilt(session, version.parent, { ...clause, condition, matches });
}

function refuseRelation({ proposal: { build } }: Version, clause: Clause): never {
  throw new TypeError(
    `Cannot check ${clause.name()} on a built ${build.subject}: it reads a relation. ` +
      `That needs a source for ${build.subject} that has the relation, and a rule from defineAbility.`,
  );
}

/** `{ team: null }` on a record with no team, where the write sets `teamId`. */
function linksAnew(proposal: Proposal, condition: PropertyCondition): boolean {
  if (proposal.source || condition.kind !== 'equals' || condition.value !== null) return false;
  const values = valuesOf(proposal);
  const isNewKey = ([name, value]: [string, unknown]): boolean =>
    isKeyFor(condition.property, name) && !isSameKey(value, proposal.old?.[name] ?? null);
  return !Object.hasOwn(values, condition.property) && Object.entries(values).some(isNewKey);
}

/** A getter that throws does so again if the rule gets as far as reading it. */
function holdsRelation(record: Fields, property: string, isNative: boolean): boolean {
  try {
    const value = record[property];
    // Another library's rule does not say whether it takes a list for a column or a relation.
    return looksRelated(value) || (!isNative && isList(value));
  } catch {
    return false;
  }
}

function looksRelated(value: unknown): boolean {
  if (isList(value)) return value.some(looksRelated);
  return isObject(value) && !isDate(value) && !hasEquals(value);
}
