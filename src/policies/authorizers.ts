import { readName, type Rule } from '../ability/rule.js';
import type { IfKnown, RecordOf, Vocabulary } from '../ability/vocabulary.js';
import { andThen, type MaybePromise } from '../support/maybe-promise.js';
import { readKnownKeys, readObject } from '../support/read.js';
import { fail, type Fields } from '../support/values.js';
import { readAnswer, readCallback, type Callback, type Known } from './inputs.js';
import { policyOf, type Policy } from './policy.js';
import { readPolicyOptions, type PolicyOptions } from './settings.js';

/**
 * One subject's methods, each named for an action. Where an action has both, both must say yes.
 *
 * @example
 * const postAuthorizer: Authorizer<Blog, 'Post', User> = {
 *   subject: { create: (user) => user.verified },
 *   record: { update: (user, post) => post.authorId === user.id },
 * };
 */
export interface Authorizer<
  V extends Vocabulary = Vocabulary,
  Subject = string,
  User = unknown,
  Request = unknown,
> {
  /** Answers for the subject as a whole, synchronously. */
  readonly subject?: {
    readonly [Action in V['actions']]?: (user: Known<User>, request: Known<Request>) => unknown;
  };
  /** Answers for one record, and may be async. */
  readonly record?: {
    readonly [Action in V['actions']]?: (
      user: Known<User>,
      record: IfKnown<RecordOf<V, Subject>, RecordOf<V, Subject>, Fields>,
      request: Known<Request>,
    ) => MaybePromise<unknown>;
  };
}

const LEVELS = ['subject', 'record'] as const;

interface Method {
  readonly level: (typeof LEVELS)[number];
  readonly place: string;
  readonly about: Pick<Rule, 'actions' | 'subjects'>;
  readonly call: Callback;
  readonly source: string;
}

/**
 * Defines one authorizer per subject. An action with no method is denied.
 *
 * @example
 * const authorizers = defineAuthorizers({
 *   Post: { subject: { read: () => true }, record: { update: (user, post) => post.authorId === user.id } },
 * });
 * authorizers.abilityFor(user).can('update', 'Post', post);
 */
export function defineAuthorizers<
  V extends Vocabulary = Vocabulary,
  User = unknown,
  Request = unknown,
>(
  authorizers: NoInfer<{ readonly [S in keyof V['subjects']]?: Authorizer<V, S, User, Request> }>,
  options: PolicyOptions<NoInfer<V>> = {},
): Policy<V, User, Request> {
  const settings = readPolicyOptions(options);
  const methods = Object.entries(readObject(authorizers, 'The authorizers')).flatMap(readMethods);
  const grants = methods.map(({ about }): Rule => ({ effect: 'can', ...about }));
  // The subject's veto ranks highest, so that a record method never meets a user whom it refused.
  const lowestFirst = (['record', 'subject'] as const).flatMap((level) =>
    methods.filter((method) => method.level === level),
  );

  return policyOf(settings, (user, request) => {
    // Every veto outranks every grant, so no yes hides another method, through an alias or a parent.
    const vetoes = lowestFirst.flatMap((method) => vetoOf(method, user, request) ?? []);
    return [...grants, ...vetoes];
  });
}

function vetoOf(method: Method, user: unknown, request: unknown): Rule | undefined {
  const { level, place, about, call } = method;
  const veto: Rule = { effect: 'cannot', ...about };
  const refuses = (answer: unknown): boolean => !readAnswer(answer, place);
  if (level === 'subject') return refuses(call(user, request)) ? veto : undefined;
  const predicate: Rule['predicate'] = (record) => andThen(call(user, record, request), refuses);
  // The audit tells predicates apart by their text, and every method has this same wrapper.
  predicate.toString = () => method.source;
  return { ...veto, predicate };
}

// Plain objects only: a record method on a prototype would go unseen, and so unasked.
function readMethods([subject, authorizer]: [string, unknown]): Method[] {
  const levels = readKnownKeys(authorizer, `The ${subject} authorizer`, LEVELS);
  return LEVELS.filter((level) => level in levels).flatMap((level) => {
    const methods = readObject(levels[level], `${subject}.${level}`);
    return Object.entries(methods).map(([action, method]) => {
      const place = `${subject}.${level}.${action}`;
      if (action === 'manage' || subject === 'all') {
        fail(`${place}: an authorizer names each subject and action, never "all" or "manage".`);
      }
      const about = { actions: [readName(action, place)], subjects: [readName(subject, place)] };
      const call = readCallback(method, place).bind(methods);
      return { level, place, about, call, source: String(method) };
    });
  });
}
