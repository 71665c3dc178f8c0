import type { Comparable } from './condition.js';
import { askEquals, hasEquals } from './equatable.js';
import { FORMS, isDocument, rankOf, type Form } from './forms.js';

/** Throws: the two values cannot be compared, and "no" would let the record past a `cannot`. */
export type Refuse = (actual: unknown, expected?: unknown, fix?: string) => never;

type Test = (actual: unknown) => boolean;

/** Looks for a value among `values`, however each is spelt, without going through them all. */
export function searchAmong(values: readonly Comparable[], refuse: Refuse): Test {
  const wanted = values.filter((value) => value !== null).map(withoutDocument);
  const byRank: Record<number, Test | undefined> = {};
  return (given) => {
    const actual = withoutDocument(given);
    const rank = rankOf(actual);
    return (byRank[rank] ??= searchFor(rank, wanted, refuse))(actual);
  };
}

function searchFor(rank: number, values: readonly unknown[], refuse: Refuse): Test {
  const filed = new Map<Form, Map<unknown, unknown>>();
  const unfiled: unknown[] = [];
  for (const value of values) {
    const form = FORMS[Math.min(rank, rankOf(value))];
    const key = form?.(value);
    if (!form || key === undefined) unfiled.push(value);
    else filed.set(form, (filed.get(form) ?? new Map<unknown, unknown>()).set(key, value));
  }

  return (actual) => {
    let doubt: unknown;
    for (const [form, byKey] of filed) {
      const key = form(actual);
      if (byKey.has(key)) return true;
      if (key === undefined) [doubt] = byKey.values();
    }
    for (const value of unfiled) {
      const answer = askEquals(actual, value) ?? askEquals(value, actual);
      if (answer) return true;
      if (answer === undefined) doubt = value;
    }
    const fix = rank < 0 && hasEquals(doubt) ? " Use $has for a list, and a record's id." : '';
    return doubt !== undefined && refuse(actual, doubt, fix);
  };
}

/** A populated reference equals its id. */
function withoutDocument(value: unknown): unknown {
  return isDocument(value) ? (value._id ?? value) : value;
}
