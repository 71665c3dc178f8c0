import { isWhole } from '../../../source/keys.js';
import { groupBy, sortedBy } from '../../../support/collections.js';
import type { Fields } from '../../../support/values.js';
import type { Call } from '../../request/call.js';

export interface Wanted {
  readonly subject: string;
  readonly keys: readonly Fields[];
}

/**
 * One load locks its rows in the order of their keys. Several would each lock by themselves, in
 * whatever order the client's arguments gave, so all their rows are locked first, table by table.
 */
export async function lockInOrder(
  { field, context }: Call,
  loads: readonly Wanted[],
): Promise<void> {
  const { sources, options } = field.runtime;
  const wanted = loads.filter(
    ({ subject, keys }) => keys.some(isWhole) && !options.loaders?.[subject],
  );
  if (wanted.length < 2) return;

  // Subjects may share a source.
  for (const source of new Set(sortedBy(sources, ([subject]) => subject).map(([, each]) => each))) {
    const keys = wanted
      .filter(({ subject }) => sources.get(subject) === source)
      .flatMap((each) => each.keys);
    if (keys.length === 0) continue;
    const names = await source.primaryKey(context);
    const primary: Fields[] = [];
    for (const [by, some] of groupBy(keys.filter(isWhole), (key) =>
      Object.keys(key).sort().join(),
    )) {
      const rows = by === names.toSorted().join() ? some : await source.find(some, context);
      for (const row of rows)
        primary.push(Object.fromEntries(names.map((name) => [name, row[name]])));
    }
    if (names.length > 0 && primary.length > 0) await source.find(primary, context, { lock: true });
  }
}
