import { memoize } from '../../support/collections.js';
import type { Change } from '../report.js';
import { describeChange } from './change-words.js';
import { cellComparer } from './compare-cells.js';
import { enclosingOf, typeAt, typesBehind } from './elements.js';
import { ABSENT, OPEN, type Side, type Standing } from './side.js';

/** What is new had no access before, and what is gone has none now. */
export function compareMatrix(old: Side, current: Side): Change[] {
  const compareCells = cellComparer();
  const newlyReturned = returnsComparer(old, current);
  const rows = new Map([...old.rows, ...current.rows]);
  const standingsAt = (name: string, role: string): [before: Standing, after: Standing] => [
    standingIn(old, name, role),
    standingIn(current, name, role),
  ];

  return [...rows].flatMap(([name, { kind }]) => {
    const returned = kind === 'type' || kind === 'argument' ? [] : newlyReturned(name);
    return current.roles.flatMap((role): Change[] => {
      const [before, after] = standingsAt(name, role);
      const difference = compareCells(before, after);
      const gains = returned.filter((row) =>
        [after, standingIn(current, row, role)].every(({ cell }) => cell.access !== 'never'),
      );
      const { verdict, ...grounds } =
        gains.length > 0 && difference.verdict !== 'wider'
          ? ({ verdict: 'wider', types: gains.map((row) => row.replace(/ .*/, '')) } as const)
          : difference;
      if (verdict === 'same') return [];
      const parent = kind === 'field' ? name.split('.')[0] : rowEnclosing(rows, name);
      const hasParent = parent !== undefined && parent !== name && rows.has(parent);
      const [wasThere, isThere] = hasParent ? standingsAt(parent, role) : [];
      const isInherited =
        gains.length === 0 && wasThere?.key === before.key && isThere?.key === after.key;
      const isNewRole = !old.roles.includes(role);
      return [
        {
          ...describeChange({ verdict, name, role, kind, before, after, isNewRole, ...grounds }),
          isInherited,
        },
      ];
    });
  });
}

/** For a field that both sides have: the rows of the types that it could not return before. */
function returnsComparer(old: Side, current: Side): (field: string) => string[] {
  const hasRow = (name: string): boolean => current.rows.has(name);
  const behind = ({ elements }: Side): ((type: string) => Set<string>) =>
    memoize((type) => typesBehind(elements, type, hasRow));
  const [before, after] = [behind(old), behind(current)];
  return (field) => {
    const [was, is] = [typeAt(old.elements, field), typeAt(current.elements, field)];
    if (was === undefined || is === undefined) return [];
    return [...after(is)]
      .filter((type) => !before(was).has(type))
      .map((type) => (hasRow(`${type} as ${is}`) ? `${type} as ${is}` : type));
  };
}

/** What has no checks has no row, and is as open as what holds it. */
function standingIn({ roles, rows, elements }: Side, name: string, role: string): Standing {
  const index = roles.indexOf(role);
  if (index < 0 || (!rows.has(name) && typeAt(elements, name) === undefined)) return ABSENT;
  return (rows.get(name) ?? rows.get(rowEnclosing(rows, name)))?.standings[index] ?? OPEN;
}

/** The nearest that has a row, or else the field or type itself. */
function rowEnclosing(rows: Side['rows'], name: string): string {
  const outer = enclosingOf(name);
  if (outer === undefined) return name;
  return rows.has(outer) ? outer : rowEnclosing(rows, outer);
}
