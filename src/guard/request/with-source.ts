import type { Clause } from '../../ability/clause.js';
import {
  ALWAYS,
  hasPredicate,
  propertyConditions,
  type PropertyCondition,
} from '../../ability/conditions/condition.js';
import type { Source } from '../../source/source.js';
import { memoize } from '../../support/collections.js';
import { andThen } from '../../support/maybe-promise.js';
import { runSteps } from '../../support/steps.js';
import type { Fields } from '../../support/values.js';
import { carries, helpedByOmission, orFalse } from './carried.js';
import type { Completion } from './completion.js';
import { matchInSource, type Asker } from './relations.js';

/**
 * Lets a subject's source supply the columns and answer for the relations that a record lacks.
 * `all` are the check's clauses, of which `clauses` may be only those that are left to ask.
 */
export function withSource(
  asker: Asker,
  source: Source,
  completion: Completion,
  clauses: readonly Clause[],
  all: readonly Clause[],
): Clause[] {
  const read = memoize((clause: Clause) => readerOf(asker, source, clause));
  return clauses.flatMap((clause): Clause[] => {
    if (clause.condition.kind === 'always') return [clause];
    const { gapsIn, matches } = read(clause);
    // A predicate does not say what it reads, so it gets the whole row if any rule would.
    const others = hasPredicate(clause.condition) ? all.map(read) : undefined;
    const matchesRow = (row: Fields): unknown => matches(row, gapsIn(row));
    const completing: Clause['matches'] = (record) => {
      if (others && completion.isPartial(record))
        return andThen(runSteps(completion.forPredicate(record, clause.name)), matchesRow);
      const gaps = gapsIn(record);
      const names = others?.flatMap((each) => each.gapsIn(record).lacking) ?? gaps.lacking;
      if (names.length === 0 && !(others && completion.hasLacked(record)))
        return matches(record, gaps);
      return andThen(completion.complete(record, names), (row) => row && matchesRow(row));
    };
    return [
      { ...clause, matches: completing },
      { ...HAS_NO_ROW, matches: (record) => completion.isGone(record) },
    ];
  });
}

const HAS_NO_ROW = Object.freeze({
  allowed: false,
  rule: undefined,
  name: () => 'the source, which has no row with its key',
  condition: ALWAYS,
});

/** What one clause needs beyond a record. */
interface Gaps {
  /** Columns, and the keys of the relations below. */
  readonly lacking: readonly string[];
  /** Relations that the record does not carry. */
  readonly missing: readonly PropertyCondition[];
  /** Relations that it carries, perhaps not in full. */
  readonly doubted: readonly PropertyCondition[];
}

interface Reader {
  readonly gapsIn: (record: Fields) => Gaps;
  readonly matches: (record: Fields, gaps: Gaps) => unknown;
}

function readerOf(asker: Asker, source: Source, clause: Clause): Reader {
  const { context, authority } = asker;
  const keysOf = ({ property }: PropertyCondition): readonly string[] | undefined =>
    source.relationKeys(property, context);
  const parts = propertyConditions(clause.condition);
  const columns = parts.filter((part) => !keysOf(part));
  // Another library's matcher takes no answers.
  const relations = authority.isNative ? parts.filter(keysOf) : [];

  const isCarried = (record: Fields, part: PropertyCondition): boolean =>
    orFalse(() => !source.misleads?.(record, part, context) && carries(record, part));
  const isLacking = (record: Fields, part: PropertyCondition): boolean =>
    orFalse(
      () =>
        !!source.misleads?.(record, part, context) ||
        (source.isEmbedded?.(part.property, context)
          ? !carries(record, part)
          : record[part.property] === undefined),
    );

  const gapsIn = (record: Fields): Gaps => {
    const lacking: string[] = [];
    for (const part of columns) if (isLacking(record, part)) lacking.push(part.property);
    if (relations.length === 0) return { lacking, missing: relations, doubted: relations };
    const carried = relations.filter((part) => isCarried(record, part));
    const missing = relations.filter((part) => !carried.includes(part));
    const doubted = helpedByOmission(record, clause.condition, !clause.allowed, carried);
    const keys = [...missing, ...doubted].flatMap((part) => keysOf(part) ?? []);
    lacking.push(
      ...keys.filter((property) => isLacking(record, { kind: 'equals', property, value: null })),
    );
    return { lacking, missing, doubted };
  };

  const matches = (record: Fields, { missing, doubted }: Gaps): unknown => {
    const asking = (asked: readonly PropertyCondition[]): unknown =>
      asked.length > 0
        ? matchInSource(asker, source, clause, asked, record, record)
        : clause.matches(record);
    const isLinked = (key: string): boolean =>
      orFalse(() => record[key] !== undefined && record[key] !== null);
    const askable = doubted.filter((part) => keysOf(part)?.every(isLinked));
    if (askable.length === 0) return asking(missing);
    // Both the record and the source must clear it.
    return andThen(asking(missing), (matched) =>
      !!matched === clause.allowed ? asking([...missing, ...askable]) : matched,
    );
  };

  return { gapsIn, matches: relations.length > 0 ? matches : (record) => clause.matches(record) };
}
