import { fail, type Fields } from '../../support/values.js';
import { isParameterValue, type Filters, type Signature } from './filters.js';

export interface FilterProblem {
  readonly kind: 'unknown-filter' | 'bad-parameters';
  readonly message: string;
}

/** What is wrong with the filters that a rule calls. */
export function filterProblems(
  calls: Readonly<Record<string, Fields>> | undefined,
  filters: Filters,
  place: string,
): FilterProblem[] {
  return Object.entries(calls ?? {}).flatMap(([name, given]): FilterProblem[] => {
    const at = `${place}.filters.${name}`;
    const filter = filters.get(name);
    if (filter) {
      const messages = parameterProblems(given, filter.parameters, at);
      return messages.map((message) => ({ kind: 'bad-parameters', message }));
    }
    const known = [...filters.keys()].join(', ') || 'none';
    return [
      { kind: 'unknown-filter', message: `${at} is not registered. The filters are: ${known}.` },
    ];
  });
}

function parameterProblems(given: Fields, wanted: Signature, place: string): string[] {
  const unknown = Object.keys(given).filter((name) => !Object.hasOwn(wanted, name));
  const wrong = Object.entries(wanted).filter(([name, kind]) => {
    const value = given[name];
    if (!isParameterValue(value)) return true;
    return typeof kind === 'string' ? typeof value !== kind : !kind.includes(value);
  });
  return [
    ...unknown.map((name) => `${place}.${name} is not a parameter of this filter.`),
    ...wrong.map(([name, kind]) => {
      const expected = typeof kind === 'string' ? `a ${kind}` : `one of ${JSON.stringify(kind)}`;
      return `${place}.${name} must be ${expected}.`;
    }),
  ];
}

export function assertFilters(...args: Parameters<typeof filterProblems>): void {
  const problems = filterProblems(...args);
  if (problems.length > 0) fail(problems.map(({ message }) => message).join(' '));
}
