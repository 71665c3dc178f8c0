import type { AbilityBuilder } from '../../ability/builder.js';
import { readName, readNames } from '../../ability/rule.js';
import type { OneOrMany, Vocabulary } from '../../ability/vocabulary.js';
import { isPromise } from '../../support/maybe-promise.js';
import { readKnownKeys } from '../../support/read.js';
import { fail, isList, reject } from '../../support/values.js';
import { readCallback, type Callback, type Known } from '../inputs.js';

type Body<V extends Vocabulary, User, Request> = (
  builder: AbilityBuilder<V>,
  user: User,
  request: Request,
) => unknown;

interface Includes {
  /** Roles whose rules this one takes, beneath its own, by their full names. */
  readonly include?: OneOrMany<string>;
}

interface AddRole<V extends Vocabulary, User, Request> {
  <Holder extends User>(
    name: string,
    options: Includes & { readonly when: (user: User, request: Request) => user is Holder },
    rules?: Body<V, Holder, Request>,
  ): void;
  (
    name: string,
    options: Includes & { readonly when: (user: User, request: Request) => unknown },
    rules?: Body<V, User, Request>,
  ): void;
  (
    name: string,
    options: Includes & { readonly when?: never },
    rules?: Body<V, NonNullable<User>, Request>,
  ): void;
}

/**
 * What `defineRoles` hands to its callback. Use it to split roles across files.
 *
 * @example
 * export function staffRoles({ role }: RolesBuilder): void {
 *   role('editor', {}, ({ can }) => { can('update', 'Post'); });
 * }
 */
export interface RolesBuilder<
  V extends Vocabulary = Vocabulary,
  User = unknown,
  Request = unknown,
> {
  readonly role: AddRole<V, Known<User>, Known<Request>>;
  /** Gives `rules` to the roles inside it, and names them `group:role`. */
  readonly group: (
    name: string,
    options: { readonly rules?: Body<V, Known<User>, Known<Request>> },
    members: (builder: RolesBuilder<V, User, Request>) => unknown,
  ) => void;
}

/** The rules that one role or group was written with. */
export interface Layer {
  readonly name: string;
  readonly body: Callback | undefined;
}

export interface Role extends Layer {
  readonly when: Callback | undefined;
  readonly includes: readonly string[];
  /** The groups around it, innermost first. */
  readonly groups: readonly Layer[];
}

/** Runs a definition callback and returns its roles, highest rank first. */
export function collectRoles(define: unknown): Role[] {
  const roles: Role[] = [];
  const taken = new Set<string>();
  /** The groups around the callback that is running. */
  let open: readonly Layer[] | undefined;

  const claim = (given: unknown, groups: readonly Layer[]): string => {
    if (!open) throw new TypeError('Roles cannot change. Add each before the callback returns.');
    const [group] = groups;
    const name = (group ? `${group.name}:` : '') + readName(given, 'The name of a role or group');
    // It would look like a member, and miss the group's rules.
    if (groups !== open) {
      throw new TypeError(
        `"${name}" was added with another callback's builder. Use the one that each callback is given: group(name, options, ({ role }) => …).`,
      );
    }
    if (taken.has(name)) throw new TypeError(`The role or group "${name}" is defined twice.`);
    taken.add(name);
    return name;
  };

  const run = (callback: unknown, place: string, groups: readonly Layer[]): void => {
    const builder = {
      role(given: unknown, options: unknown, ...rest: unknown[]) {
        roles.push({ ...readRole(claim(given, groups), options, rest), groups });
      },
      group(given: unknown, options: unknown, members: unknown) {
        const name = claim(given, groups);
        const fields = readKnownKeys(options, `The options of group "${name}"`, ['rules']);
        const body =
          'rules' in fields ? readCallback(fields.rules, `rules of group "${name}"`) : undefined;
        run(members, `The callback of group "${name}"`, [{ name, body }, ...groups]);
      },
    };
    const outer = open;
    open = groups;
    try {
      const result = readCallback(callback, place)(builder);
      if (isPromise(result)) reject(place, 'synchronous', result);
    } finally {
      open = outer;
    }
  };

  run(define, 'The callback of defineRoles', []);
  return roles;
}

// `undefined` is never "left out": a misspelt import would quietly drop a ban.
function readRole(name: string, options: unknown, rest: readonly unknown[]): Omit<Role, 'groups'> {
  const of = `of role "${name}"`;
  if (typeof options === 'function')
    fail(`Give the rules ${of} after its options: role(name, {}, rules).`);
  const fields = readKnownKeys(options, `The options ${of}`, ['when', 'include']);
  const { include } = fields;
  const includesNone = !('include' in fields) || (isList(include) && include.length === 0);
  return {
    name,
    when: 'when' in fields ? readCallback(fields.when, `when ${of}`) : undefined,
    includes: includesNone ? [] : readNames(include, `include ${of}`),
    body: rest.length > 0 ? readCallback(rest[0], `The rules ${of}`) : undefined,
  };
}
