import type { Clause } from '../../../ability/clause.js';
import type { Requirement } from '../../../plan/plan.js';
import { findInTurn, mapTogether } from '../../../support/maybe-promise.js';
import { runSteps, wait, type Steps } from '../../../support/steps.js';
import type { Call } from '../../request/call.js';
import { firstObjection, judge, judgeInTurn, type Objection } from '../../verdicts/judge.js';
import { Refusal } from '../../verdicts/refusal.js';
import type { Loaded } from '../loads.js';
import type { InputReading } from '../read-input.js';
import { assertKeyStays } from './built-values.js';
import { noteChanges } from './changes.js';
import { draftAll } from './draft-all.js';
import type { Draft } from './draft.js';
import { matchBuilt } from './match-built.js';
import { othersAmong, versionsOf, type Version } from './versions.js';

/**
 * Checks each record as it is and as it would be after the write. Each step is taken for all of
 * them together, so that a list asks a source as often as one input does.
 */
export function* buildRecords(
  call: Call,
  reading: InputReading,
  loaded: Loaded,
  requirements: readonly Requirement[],
): Steps<Refusal | undefined> {
  const levels = yield* draftAll(call, reading, loaded, requirements);
  if (levels instanceof Refusal) return levels;
  const drafts = levels.flat();
  const onOld = yield* wait(
    firstObjection(
      drafts,
      ({ proposal: { old }, checks }) => old && judgeInTurn(call, 'argument', checks, old),
    ),
  );
  if (onOld) return onOld;

  const othersOf = othersAmong(drafts);
  const versions = new Map<Draft | undefined, Version[]>();
  for (const level of levels) {
    const made = yield* wait(
      mapTogether(level, (draft) =>
        runSteps(versionsOf(call, draft, versions.get(draft.parent) ?? [], othersOf(draft))),
      ),
    );
    level.forEach((draft, index) => versions.set(draft, made[index] ?? []));
  }
  const onNew = yield* wait(
    firstObjection([...versions.values()].flat(), (each) => judgeVersion(call, each)),
  );
  if (onNew) return onNew;

  for (const { proposal, record } of drafts) {
    assertKeyStays(call, proposal);
    noteChanges(record, proposal);
  }
  call.built = drafts.map(({ proposal: { build, old }, record }) => ({
    subject: build.subject,
    checks: old ? build.toUpdate : build.toCreate,
    old,
    record,
  }));
  return undefined;
}

function judgeVersion(call: Call, version: Version): Objection {
  const { session } = call;
  const { checks, requirements } = version.draft;
  // One rule serves many attributes, and is matched once.
  const matched = new Map<Clause, unknown>();
  const forBuilt = (clause: Clause): Clause => ({
    ...clause,
    matches() {
      if (!matched.has(clause)) matched.set(clause, matchBuilt(session, version, clause));
      return matched.get(clause);
    },
  });
  const all = [...checks.map((check) => ({ check, kind: 'argument' as const })), ...requirements];
  return findInTurn(all, ({ kind, check }) =>
    judge(call, kind, check, version.record, () => session.writtenClauses(check).map(forBuilt)),
  );
}
