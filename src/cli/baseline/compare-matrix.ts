import type { GraphQLSchema } from 'graphql';
import type { Change } from '../report.js';
import { describeChange } from './change-words.js';
import { cellComparer } from './compare-cells.js';
import { enclosingOf, hasElement } from './elements.js';
import { ABSENT, OPEN, type Side, type Standing } from './side.js';

/** What is new had no access before, and what is gone has none now. */
export function compareMatrix(old: Side, current: Side, schema: GraphQLSchema): Change[] {
  const compareCells = cellComparer();
  const rows = new Map([...old.rows, ...current.rows]);
  const standingsAt = (name: string, role: string): [before: Standing, after: Standing] => [
    standingIn(old, name, role),
    // An input loses its row both when it is deleted and when it loses its checks.
    current.rows.has(name) || hasElement(schema, name) ? standingIn(current, name, role) : ABSENT,
  ];

  return [...rows].flatMap(([name, { kind }]) =>
    current.roles.flatMap((role): Change[] => {
      const [before, after] = standingsAt(name, role);
      const { verdict, ...grounds } = compareCells(before, after);
      if (verdict === 'same') return [];
      const parent = kind === 'field' ? name.split('.')[0] : rowEnclosing(rows, name);
      const hasParent = parent !== undefined && parent !== name && rows.has(parent);
      const [wasThere, isThere] = hasParent ? standingsAt(parent, role) : [];
      const isInherited = wasThere?.key === before.key && isThere?.key === after.key;
      const isNewRole = !old.roles.includes(role);
      return [
        {
          ...describeChange({ verdict, name, role, kind, before, after, isNewRole, ...grounds }),
          isInherited,
        },
      ];
    }),
  );
}

function standingIn({ roles, rows, unlisted }: Side, name: string, role: string): Standing {
  const index = roles.indexOf(role);
  if (index < 0) return ABSENT;
  const speaker = rows.has(name) ? name : rowEnclosing(rows, name);
  return rows.get(speaker)?.standings[index] ?? (unlisted.has(speaker) ? OPEN : ABSENT);
}

/** The nearest that has a row, or else the field or type itself. */
function rowEnclosing(rows: Side['rows'], name: string): string {
  const outer = enclosingOf(name);
  if (outer === undefined) return name;
  return rows.has(outer) ? outer : rowEnclosing(rows, outer);
}
