import { ownRulebook } from '../ability/ability.js';
import { decide, type Verdict } from '../ability/clause.js';
import { explainVerdict } from '../ability/explain.js';
import { authorityOf } from '../ability/foreign/authority-of.js';
import { readName } from '../ability/rule.js';
import { abandon, isPromise, type MaybePromise } from '../support/maybe-promise.js';
import { assertRecord, fail } from '../support/values.js';
import './matcher-types.js';

interface MatcherResult {
  readonly pass: boolean;
  readonly message: () => string;
}

interface Question {
  readonly action: string;
  readonly subject: string;
  readonly attribute: string | undefined;
  readonly records: 'this' | 'some' | 'every';
}

/**
 * Matchers for Vitest and Jest, whose failures say which rule decided.
 *
 * @example
 * expect.extend(canCanMatchers);
 * expect(ability).toBeAbleTo('update', 'Post', post);
 */
export const canCanMatchers = Object.freeze({
  toBeAbleTo(ability: unknown, ...args: unknown[]): MatcherResult {
    const [action, subject, record, attribute] = args;
    const authority = authorityOf(ability);
    const asked = readQuestion(action, subject, attribute, args.length > 2 ? 'this' : 'some');
    if (asked.records === 'some') {
      return resultOf(ability, asked, authority.forSome(asked.action, asked.subject));
    }
    // `can` denies a missing record, which would pass `.not` whatever the rules say.
    assertRecord(record, asked.subject);
    const clauses = authority.clauses(asked.action, asked.subject, asked.attribute);
    return resultOf(ability, asked, decide(clauses, record));
  },

  toAlwaysBeAbleTo(ability: unknown, ...[action, subject, attribute]: unknown[]): MatcherResult {
    const asked = readQuestion(action, subject, attribute, 'every');
    const verdict = authorityOf(ability).forAll(asked.action, asked.subject, asked.attribute);
    return resultOf(ability, asked, verdict);
  },
});

function readQuestion(
  action: unknown,
  subject: unknown,
  attribute: unknown,
  records: Question['records'],
): Question {
  return {
    action: readName(action, 'The action'),
    subject: readName(subject, 'The subject'),
    attribute: attribute === undefined ? undefined : readName(attribute, 'The attribute'),
    records,
  };
}

function resultOf(
  ability: unknown,
  asked: Question,
  verdict: MaybePromise<Verdict>,
): MatcherResult {
  // An async matcher that nobody awaits would let its test pass.
  if (isPromise(verdict)) {
    abandon(verdict);
    fail('The ability answered with a promise. Test it with expect(await ability.canAsync(…)).');
  }
  const { action, subject, attribute, records } = asked;
  const target = `${attribute === undefined ? '' : `"${attribute}" of `}${records} ${subject}`;
  const expectation = `Expected ${verdict.allowed ? 'not ' : ''}to be able to ${action} ${target}.`;
  return {
    pass: verdict.allowed,
    message: () => `${expectation}\n${explanationOf(ability, asked, verdict)}`,
  };
}

function explanationOf(ability: unknown, asked: Question, verdict: Verdict): string {
  const rulebook = ownRulebook(ability);
  if (!rulebook) {
    const reason = verdict.rule?.reason;
    return `${verdict.allowed ? 'Allowed' : 'Denied'} by the ability.${reason ? ` ${reason}` : ''}`;
  }
  const { action, subject, attribute, records } = asked;
  return explainVerdict(
    verdict,
    rulebook.allClauses(action, subject),
    rulebook.clauses(action, subject, attribute),
    records === 'this',
  ).message;
}
