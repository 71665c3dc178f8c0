import { isDeepStrictEqual } from 'node:util';
import type { GraphQLObjectType } from 'graphql';
import { isCaslAbility } from '../../ability/foreign/casl.js';
import type { Check } from '../../plan/plan.js';
import type { Audited, AuditedField } from '../../reach/audited.js';
import { onRecord } from '../../reach/hurdle.js';
import { inputPaths } from '../../reach/input-paths.js';
import { requestsAt } from '../../reach/requests.js';
import type { Role } from '../../reach/role.js';
import { sortedBy } from '../../support/collections.js';
import { unionChecks } from '../audit/written-checks.js';
import { elementsOf } from '../baseline/elements.js';
import { storeMeanings, type RowDemands } from '../baseline/store-meanings.js';
import type { Matrix, Meanings, Row } from '../report.js';
import { toAnswer, type Answer } from './cell.js';
import { fieldCell } from './field-cell.js';

type FullRow = Row & RowDemands;

export function buildMatrix(
  audited: Audited,
  roles: readonly Role[],
): { matrix: Matrix; meanings: Meanings } {
  const { schema, plan, survey } = audited;
  const checksOf = (typeName: string): readonly Check[] => plan.types.get(typeName)?.checks ?? [];
  const typeRow = (name: string, checks: readonly Check[]): FullRow =>
    toRow(
      name,
      'type',
      roles.map((role) => toAnswer(checks.map((check) => onRecord(role, check)))),
    );
  // What looks like a payload may be a namespace whose fields write.
  const hasRow = (type: GraphQLObjectType): boolean =>
    !survey.plumbing.has(type) ||
    checksOf(type.name).length > 0 ||
    (survey.mutationOnly.has(type) && type !== schema.getMutationType());
  const types = new Map(
    survey.objectTypes.filter(hasRow).map(({ name }) => [name, typeRow(name, checksOf(name))]),
  );

  const found = [
    ...types.values(),
    ...unionChecks(audited).map(({ union, member, checks }) =>
      typeRow(`${member} as ${union}`, [...checksOf(member), ...checks]),
    ),
    ...audited.fields.flatMap((field) =>
      fieldRows(audited, field, roles, types.get(field.typeName)),
    ),
  ];
  const rows = sortedBy(found, ({ name }) => name);
  return {
    matrix: {
      roles: roles.map(({ name }) => name),
      rows: rows.map(({ name, kind, isInherited, cells }) => ({ name, kind, isInherited, cells })),
    },
    meanings: {
      ...storeMeanings(rows),
      elements: elementsOf(schema),
      casl: roles.filter(({ ability }) => isCaslAbility(ability)).map(({ name }) => name),
    },
  };
}

function fieldRows(
  audited: Audited,
  field: AuditedField,
  roles: readonly Role[],
  typeRow: Row | undefined,
): FullRow[] {
  const { coordinate, operation, requirements, input } = field;
  if (!typeRow && !operation && requirements.length === 0 && !input) return [];

  const answersAt = (path: readonly string[]): Answer[] => {
    const requests = requestsAt(audited, field, path);
    return roles.map((role) => fieldCell({ audited, field, requests, role }));
  };
  const row = toRow(coordinate, operation ?? 'field', answersAt([]), typeRow);
  return [
    row,
    ...inputPaths(audited.plan, field).map(({ name, path }) =>
      toRow(name, 'argument', answersAt(path), row),
    ),
  ];
}

function toRow(name: string, kind: Row['kind'], answers: readonly Answer[], parent?: Row): FullRow {
  const cells = answers.map(({ cell }) => cell);
  const isInherited = isDeepStrictEqual(cells, parent?.cells);
  return { name, kind, isInherited, cells, demands: answers.map(({ demands }) => demands) };
}
