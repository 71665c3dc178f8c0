import { isDeepStrictEqual } from 'node:util';
import type { GraphQLObjectType } from 'graphql';
import type { Check } from '../../plan/plan.js';
import type { Audited, AuditedField } from '../../reach/audited.js';
import { onRecord } from '../../reach/hurdle.js';
import { inputPaths } from '../../reach/input-paths.js';
import { requestsAt } from '../../reach/requests.js';
import type { Role } from '../../reach/role.js';
import { sortedBy } from '../../support/collections.js';
import { unionChecks } from '../audit/written-checks.js';
import type { Cell, Matrix, Row } from '../report.js';
import { toCell } from './cell.js';
import { fieldCell } from './field-cell.js';

export function buildMatrix(audited: Audited, roles: readonly Role[]): Matrix {
  const { schema, plan, survey } = audited;
  const checksOf = (typeName: string): readonly Check[] => plan.types.get(typeName)?.checks ?? [];
  const typeRow = (name: string, checks: readonly Check[]): Row => ({
    name,
    kind: 'type',
    isInherited: false,
    cells: roles.map((role) => toCell(checks.map((check) => onRecord(role, check)))),
  });
  // What looks like a payload may be a namespace whose fields write.
  const hasRow = (type: GraphQLObjectType): boolean =>
    !survey.plumbing.has(type) ||
    checksOf(type.name).length > 0 ||
    (survey.mutationOnly.has(type) && type !== schema.getMutationType());
  const types = new Map(
    survey.objectTypes.filter(hasRow).map(({ name }) => [name, typeRow(name, checksOf(name))]),
  );

  const rows = [
    ...types.values(),
    ...unionChecks(audited).map(({ union, member, checks }) =>
      typeRow(`${member} as ${union}`, [...checksOf(member), ...checks]),
    ),
    ...audited.fields.flatMap((field) =>
      fieldRows(audited, field, roles, types.get(field.typeName)),
    ),
  ];
  return { roles: roles.map(({ name }) => name), rows: sortedBy(rows, ({ name }) => name) };
}

function fieldRows(
  audited: Audited,
  field: AuditedField,
  roles: readonly Role[],
  typeRow: Row | undefined,
): Row[] {
  const { coordinate, operation, requirements, input } = field;
  if (!typeRow && !operation && requirements.length === 0 && !input) return [];

  const cellsAt = (path: readonly string[]): Cell[] => {
    const requests = requestsAt(audited, field, path);
    return roles.map((role) => fieldCell({ audited, field, requests, role }));
  };
  const cells = cellsAt([]);
  const isInherited = isDeepStrictEqual(cells, typeRow?.cells);
  return [
    { name: coordinate, kind: operation ?? 'field', isInherited, cells },
    ...inputPaths(audited.plan, field).map(({ name, path }): Row => {
      const own = cellsAt(path);
      return { name, kind: 'argument', isInherited: isDeepStrictEqual(own, cells), cells: own };
    }),
  ];
}
