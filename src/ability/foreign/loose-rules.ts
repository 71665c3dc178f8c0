import { andThen, findInTurn } from '../../support/maybe-promise.js';
import { fitsPattern } from '../../support/patterns.js';
import type { Clause } from '../clause.js';
import { and, not } from '../conditions/condition.js';
import type { Rule } from '../rule.js';
import type { Authority } from './authority.js';

/** A subject and an attribute as one `cannot` writes them. */
type Spelling = readonly [subject: string, attribute: string | undefined];

const PUNCTUATION = /[.*[,\s]/;

/**
 * The guard asks about a field by its plain name, which a `cannot` for `'*'`, `'address.street'` or
 * the subject `'User.email'` would never match. This adds such rules to the lists that they aim at.
 * A `can` of that kind permits nothing by itself. `lineage` gives a subject and those it inherits.
 */
export function withLooseRules(
  clauses: Authority['clauses'],
  rules: readonly Pick<Rule, 'effect' | 'subjects' | 'attributes'>[],
  lineage: (subject: string) => Iterable<string>,
): Authority['clauses'] {
  const spellings: Spelling[] = [];
  for (const { effect, subjects, attributes } of rules) {
    if (effect === 'can') continue;
    for (const subject of subjects) {
      if (attributes) for (const attribute of attributes) spellings.push([subject, attribute]);
      else if (PUNCTUATION.test(subject)) spellings.push([subject, undefined]);
    }
  }
  if (spellings.length === 0) return clauses;
  const loose = spellings.filter((spelling) => PUNCTUATION.test(spelling.join('')));

  return (action, subject, attribute) => {
    const plain = clauses(action, subject, attribute);
    const candidates = subject.includes('.') ? spellings : loose;
    if (candidates.length === 0) return plain;
    const subjects = [...lineage(subject), 'all'];
    const added = candidates.flatMap((spelling) =>
      partsAimedAt(spelling, subjects, attribute).flatMap((part) => {
        const asked = subjects.includes(spelling[0]) ? subject : spelling[0];
        return denialsOf(spelling, clauses(action, asked, spelling[1]), part).filter(
          ({ index }) => !plain.some((clause) => clause.index === index),
        );
      }),
    );
    // A later rule for the whole attribute does not speak for its parts.
    const rank = ({ part, index }: Clause): number => (part ? rules.length : 0) + (index ?? 0);
    return added.length === 0 ? plain : [...plain, ...added].sort((a, b) => rank(b) - rank(a));
  };
}

/** The paths within the attribute that the spelling aims at. An empty one is the whole of it. */
export function partsAimedAt(
  [subject, attribute]: Spelling,
  subjects: readonly string[],
  asked: string | undefined,
): string[][] {
  return (attribute?.split(/[,\s]+/) ?? ['']).flatMap((name) => {
    const written = name ? `${subject}.${name.replace(`${subject}.`, '')}` : subject;
    // A root field's subject is its coordinate.
    if (subject !== subjects[0] && fitsPattern(subjects[0] ?? '', written)) return [[]];
    const [head = ''] = written.split('.');
    const isPattern = head !== written && subjects.some((each) => fitsPattern(each, head));
    const owner = isPattern ? head : subjects.find((each) => written.startsWith(`${each}.`));
    if (owner === undefined || asked === undefined) return [];
    const [first = '', ...rest] = written.slice(owner.length + 1).split(/[.[\]]+/);
    const part = rest.filter((step) => !/^\d*$/.test(step));
    if (!fitsPattern(asked, first)) return [];
    return [part.every((step) => /^\*+$/.test(step)) ? [] : part];
  });
}

/** Each `cannot` with this spelling, less the records that a later `can` for it permits again. */
function denialsOf(
  [subject, attribute]: Spelling,
  clauses: readonly Clause[],
  part: readonly string[],
): Clause[] {
  return clauses.flatMap((denial, place) => {
    const { subjects = [], attributes = [] } = denial.rule ?? {};
    const isSpelt = subjects.includes(subject) && (!attribute || attributes.includes(attribute));
    const later = clauses.slice(0, place).filter(({ allowed }) => allowed);
    const condition = and([denial.condition, ...later.map((each) => not(each.condition))]);
    if (denial.allowed || !isSpelt || condition.kind === 'never') return [];
    const matches: Clause['matches'] = (record, answers) => {
      const first = findInTurn([...later, denial], (each) =>
        andThen(each.matches(record, answers), (matched) => (matched ? each : undefined)),
      );
      return andThen(first, (clause) => clause === denial);
    };
    return { ...denial, condition, matches, part: part.length > 0 ? part : undefined };
  });
}
