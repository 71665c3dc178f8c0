import type { GraphQLSchema } from 'graphql';
import type { Change, Coverage } from '../report.js';
import { elementsOf, typeAt, type Elements } from './elements.js';

/** `hasMatrix` leaves it to the cells to say what a change of checks amounts to. */
export function compareCoverage(
  before: readonly Coverage[],
  after: readonly Coverage[],
  schema: GraphQLSchema,
  hasMatrix: boolean,
): Change[] {
  const [old, current] = [byCoordinate(before), byCoordinate(after)];
  let elements: Elements | undefined;
  return [...new Set([...old.keys(), ...current.keys()])].sort().flatMap((name): Change[] => {
    const [was, is] = [old.get(name), current.get(name)];
    const change = (verdict: Change['verdict'], what: string): Change[] => [
      { verdict, name, message: `${name} ${what}.`, isInherited: false },
    ];
    if (is?.status === 'unguarded') {
      if (was?.status === 'unguarded') return [];
      return change(
        'unguarded',
        'is neither guarded nor public. Add a directive with an action, or with action: null',
      );
    }
    if (is?.status === 'public' && was?.status === 'guarded')
      return change('wider', 'was guarded, and is now public');
    // What has lost its last check is open to anyone, whether or not a sample role shows it.
    if (hasMatrix && is) return [];
    if (is?.status === 'public') return was ? [] : change('wider', 'is newly public');

    const [had, has] = [checksOf(was), checksOf(is)];
    const lost = had.filter((check) => !has.includes(check));
    if (lost.length > 0 && typeAt((elements ??= elementsOf(schema)), name) !== undefined)
      return change('wider', `no longer checks "${lost.join(', ')}"`);
    return is && was && was.status !== 'guarded' ? change('narrower', 'is now guarded') : [];
  });
}

function byCoordinate(coverage: readonly Coverage[]): Map<string, Coverage> {
  return new Map(coverage.map((entry) => [entry.coordinate, entry]));
}

/** None for a field that is guarded through other elements, which have their own entries. */
export function checksOf(entry: Coverage | undefined): string[] {
  const isOwn = entry?.status === 'guarded' && !/^(a hint$|by its |by the )/.test(entry.message);
  return isOwn ? entry.message.split(', ') : [];
}
