import { inspect } from 'node:util';
import { tagged } from '../../ability/json.js';
import { copyWith } from '../../ability/snapshot.js';
import { STEPS } from '../../reach/compare/budget.js';
import type { Example } from '../../reach/compare/compare-demands.js';
import type { Change, Row } from '../report.js';
import type { Difference } from './compare-cells.js';
import { ABSENT, type Standing } from './side.js';

interface Finding extends Difference {
  readonly verdict: Exclude<Difference['verdict'], 'same'>;
  readonly name: string;
  readonly kind: Row['kind'];
  readonly role: string;
  readonly before: Standing;
  readonly after: Standing;
  readonly isNewRole: boolean;
  /** Those that the field could not return before. */
  readonly types?: readonly string[];
}

const VERBS = {
  type: 'read',
  field: 'read',
  query: 'read',
  mutation: 'run',
  subscription: 'subscribe to',
  argument: 'use',
};

const DOUBTS = {
  budget: `it could not be decided in ${STEPS.toLocaleString('en')} steps`,
  code: 'it turns on what code answers',
  types: 'rules compare one property with values of different types',
  casl: 'CASL also matches an element of a list, and never a value of another type',
  words: 'the baseline has only the words of its condition',
};

const ON_ONE_LINE = {
  depth: null,
  breakLength: Infinity,
  compact: true,
  maxArrayLength: null,
  maxStringLength: null,
};

export function describeChange(finding: Finding): Omit<Change, 'isInherited'> {
  const { verdict, name, role, before, after, example } = finding;
  return {
    verdict,
    name,
    role,
    message: sentenceOf(finding),
    before: before === ABSENT ? undefined : before.cell,
    after: after === ABSENT ? undefined : after.cell,
    example: example && {
      when: example.when,
      records: example.records.map(({ on, record }) => ({ on, record: copyWith(record, tagged) })),
    },
  };
}

function sentenceOf(finding: Finding): string {
  const { verdict, role, before, after, example, doubt, isNewRole, types } = finding;
  if (types) return `${role} can now get ${types.join(', ')} from ${finding.name}.`;
  const deed = `${VERBS[finding.kind]} ${finding.name}`;
  if (verdict === 'narrower') {
    if (after === ABSENT) return `${role} can no longer ${deed}, which is gone.`;
    if (after.cell.access === 'never') return `${role} can no longer ${deed}.`;
    return `${role} can ${deed} in fewer cases${suchAs(example, ', and no longer')}.`;
  }
  if (doubt && verdict === 'unproven')
    return `${role} seems to ${deed} in no more cases than before, but ${DOUBTS[doubt]}.`;
  if (doubt)
    return `${role} may now ${deed} in more cases. It counts as wider, since ${DOUBTS[doubt]}.`;
  const novelty =
    before === ABSENT ? ` The ${isNewRole ? 'role' : 'element'} is not in the baseline.` : '';
  return `${role} can now ${deed}${suchAs(example, ', such as')}.${novelty}`;
}

function suchAs(example: Example | undefined, lead: string): string {
  if (!example) return '';
  const records = example.records.map(({ on, record }) =>
    `${on} ${inspect(record, ON_ONE_LINE)}`.trimStart(),
  );
  return [
    records.length > 0 ? `${lead} ${records.join(' and ')}` : '',
    example.when.length > 0 ? `, when ${example.when.join(' and ')}` : '',
  ].join('');
}
