import { recordsWithin } from '../../plan/input-graph.js';
import type { Problem } from '../../plan/problems.js';
import { didYouMean } from '../../support/did-you-mean.js';
import type { Runtime } from '../request/runtime.js';

/** Loads that nothing can serve, and `keys` or `values` that nothing would call. */
export function writeProblems({ plan, loaders, sources, options }: Runtime): Problem[] {
  const inputs = [...plan.fields.values()].flatMap(({ input }) => input ?? []);
  const { loads, builds } = recordsWithin(plan.inputs, inputs);
  const problems: Problem[] = [];
  for (const { coordinate, subject, by } of loads) {
    if (!loaders.has(subject) && !sources.has(subject)) {
      const message = `Nothing loads "${subject}". Add it to the loaders or the sources option.${didYouMean(subject, [...loaders.keys(), ...sources.keys()])}`;
      problems.push({ coordinate, message });
    }
    if (by === undefined && !options.keys?.[coordinate]) {
      const message = `Nothing says which ${subject} it loads. Add "${coordinate}" to the keys option.`;
      problems.push({ coordinate, message });
    }
  }

  const unknown = (
    option: 'keys' | 'values',
    known: ReadonlySet<string>,
    what: string,
  ): Problem[] =>
    Object.keys(options[option] ?? {})
      .filter((name) => !known.has(name))
      .map((name) => ({
        coordinate: `options.${option}`,
        message: `"${name}" is ${what}.${didYouMean(name, known)}`,
      }));
  const loading = inputs.flatMap(({ load }) => load?.coordinate ?? []);
  const building = builds.flatMap(({ typeName, coordinate }) => [
    typeName ?? coordinate,
    coordinate,
  ]);
  return [
    ...problems,
    ...unknown('keys', new Set(loading), 'not a field that has loads'),
    ...unknown(
      'values',
      new Set(building),
      'neither an input type that is built nor a field that has builds',
    ),
  ];
}

/** What would be written outside the transaction, or could not be read again in it. */
export function transactionProblems({ plan, sources, writes }: Runtime): Problem[] {
  if (!writes) return [];
  const inputs = [...plan.fields.values()].flatMap(({ input }) => input ?? []);
  const unread = recordsWithin(plan.inputs, inputs)
    .builds.filter(({ subject }) => !sources.has(subject))
    .map(({ coordinate, subject }) => ({
      coordinate,
      message: `options.transaction reads each built ${subject} again, which takes a source. Add one to the sources option.`,
    }));
  const tied = [...sources].flatMap(([subject, { cannotTransact: message }]) =>
    message === undefined ? [] : { coordinate: `options.sources.${subject}`, message },
  );
  return [...unread, ...tied];
}
