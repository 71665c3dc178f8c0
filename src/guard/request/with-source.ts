import type { Clause } from '../../ability/clause.js';
import {
  ALWAYS,
  propertyConditions,
  type PropertyCondition,
} from '../../ability/conditions/condition.js';
import type { Source } from '../../source/source.js';
import { andThen } from '../../support/maybe-promise.js';
import type { Fields } from '../../support/values.js';
import { carries, helpedByOmission, orFalse } from './carried.js';
import type { Completion } from './completion.js';
import { matchInSource, type Asker } from './relations.js';

/** Lets a subject's source supply the columns and answer for the relations that a record lacks. */
export function withSource(
  asker: Asker,
  source: Source,
  completion: Completion,
  clauses: readonly Clause[],
): Clause[] {
  const readers = clauses.map((clause) => readerOf(asker, source, clause));
  return readers.flatMap(({ clause, lacks, matches }): Clause[] => {
    if (clause.condition.kind === 'always') return [clause];
    // A predicate does not say what it reads, so it gets the whole row if any rule will.
    const isOpaque = propertyConditions(clause.condition).length === 0;
    const lacking = isOpaque
      ? (record: Fields) => readers.flatMap((each) => each.lacks(record))
      : lacks;
    const completing: Clause['matches'] = (record) => {
      const names = lacking(record);
      if (names.length === 0 && !(isOpaque && completion.has(record))) return matches(record);
      return andThen(completion.complete(record, names), (row) => row && matches(row));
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

interface Reader {
  readonly clause: Clause;
  /** The properties that it needs and the record does not have. */
  readonly lacks: (record: Fields) => string[];
  readonly matches: (record: Fields) => unknown;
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
  const sort = (record: Fields): Record<'missing' | 'doubted', PropertyCondition[]> => {
    const carried = relations.filter((part) => isCarried(record, part));
    return {
      missing: relations.filter((part) => !carried.includes(part)),
      doubted: helpedByOmission(record, clause.condition, !clause.allowed, carried),
    };
  };
  const isAbsent = (record: Fields, name: string): boolean =>
    orFalse(() => record[name] === undefined);

  const isLacking = (record: Fields, part: PropertyCondition): boolean =>
    orFalse(
      () =>
        !!source.misleads?.(record, part, context) ||
        (source.isEmbedded?.(part.property, context)
          ? !carries(record, part)
          : record[part.property] === undefined),
    );

  const lacks = (record: Fields): string[] => {
    const names: string[] = [];
    for (const part of columns) if (isLacking(record, part)) names.push(part.property);
    if (relations.length === 0) return names;
    const { missing, doubted } = sort(record);
    const keys = [...missing, ...doubted].flatMap((part) => keysOf(part) ?? []);
    return [...names, ...keys.filter((key) => isAbsent(record, key))];
  };

  const matches = (record: Fields): unknown => {
    const { missing, doubted } = sort(record);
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

  return { clause, lacks, matches: relations.length > 0 ? matches : clause.matches };
}
