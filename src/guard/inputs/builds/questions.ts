import type { Clause } from '../../../ability/clause.js';
import { propertyConditions } from '../../../ability/conditions/condition.js';
import type { Check, Requirement } from '../../../plan/plan.js';
import { memoize, unique } from '../../../support/collections.js';
import { sameValue } from '../../../support/same-value.js';
import type { Call } from '../../request/call.js';
import type { Session } from '../../request/session.js';
import type { Draft } from './draft.js';
import { isNested, sourceKeys, wrappedIn, type Proposal } from './proposal.js';

type Questions = Pick<Draft, 'checks' | 'requirements' | 'read'>;

export type Questioner = (proposal: Proposal) => Questions;

/** What is asked of each built record. Records that supply the same attributes share the work. */
export function questioner({ session }: Call, onRecords: readonly Requirement[]): Questioner {
  const known = new Map<string, Questions>();
  // Not the plan's checks, which last for good: `values` may pass on names that a client chose.
  const onAttribute = memoize(({ action, subject }: Check) =>
    memoize((attribute: string): Check => ({ action, subject, attribute })),
  );

  const work = (
    proposal: Proposal,
    own: readonly Check[],
    supplied: readonly string[],
    linked: readonly string[],
  ): Questions => {
    const { build, old } = proposal;
    const actions = [...new Map(own.map((check) => [check.action, check])).values()];
    const checksOn = (names: readonly string[]): Check[] =>
      names.flatMap((name) => actions.map((check) => onAttribute(check)(name)));
    const isNamedByCannot = (check: Check): boolean => {
      const general = new Set(clausesOf(session, { ...check, attribute: undefined }));
      return clausesOf(session, check).some((clause) => !clause.allowed && !general.has(clause));
    };
    const checks = unique([
      ...own,
      ...checksOn(supplied),
      ...checksOn(linked).filter(isNamedByCannot),
    ]);
    const replacesLoaded = !old && build.toUpdate.length > 0;
    const requirements = onRecords.filter(
      ({ on, check }) => check.subject === build.subject && (on === 'subject' || replacesLoaded),
    );
    const all = [...checks, ...requirements.map(({ check }) => check)];
    const clauses = unique(all.flatMap((check) => clausesOf(session, check)));
    return {
      checks,
      requirements,
      read: clauses.flatMap(({ condition }) => propertyConditions(condition)),
    };
  };

  return (proposal) => {
    const { build, old } = proposal;
    const [supplied, linked] = [suppliedBy(proposal), linkedBy(proposal)];
    const signature = JSON.stringify([build.coordinate, !old, supplied, linked]);
    const questions =
      known.get(signature) ??
      work(proposal, old ? build.toUpdate : build.toCreate, supplied, linked);
    known.set(signature, questions);
    return questions;
  };
}

/** A default counts only where it changes the loaded record. */
function suppliedBy({ given, translated, key, old }: Proposal): readonly string[] {
  const sent = given.filter(
    ({ part, property, value }) =>
      part.holds !== 'build' &&
      (!sameValue(value, part.defaultValue) || (!!old && !sameValue(value, old[property]))),
  );
  const newKey = old
    ? []
    : Object.keys(key).filter((name) => key[name] !== null && key[name] !== undefined);
  return unique([...sent.map(({ property }) => property), ...Object.keys(translated), ...newKey]);
}

/** What nested inputs and keys may change without setting it: their relations, and those relations' keys. */
function linkedBy(proposal: Proposal): readonly string[] {
  return proposal.given
    .filter(
      ({ part, property, value }) =>
        part.holds !== 'value' || isNested(value) || sourceKeys(proposal, property),
    )
    .flatMap((each) => [each.property, ...wrappedIn(proposal, each)])
    .flatMap((property) => [
      property,
      ...(sourceKeys(proposal, property) ?? ['Id', 'ID', '_id'].map((end) => property + end)),
    ]);
}

/** Where a check only reports, judging it will tell of this error, and the write goes on. */
export function clausesOf(session: Session, check: Check): readonly Clause[] {
  try {
    return session.writtenClauses(check);
  } catch (error) {
    if (session.enforces(check.subject)) throw error;
    return [];
  }
}
