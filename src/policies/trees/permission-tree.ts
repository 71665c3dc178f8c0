import { Ability } from '../../ability/ability.js';
import { readName, readNames } from '../../ability/rule.js';
import type { OneOrMany, SubjectOf, Vocabulary } from '../../ability/vocabulary.js';
import { readPolicyOptions } from '../settings.js';
import { allow, deny, withMode } from './edits.js';
import {
  readMode,
  treeFromJSON,
  treeToJSON,
  type ModeName,
  type PermissionTreeJSON,
  type Root,
} from './json.js';
import { ANY, descend, exactChildren, grants, type Id } from './node.js';
import { follow, readPath, readType, type TreePath } from './path.js';
import { treeToRules, type PropertyPath } from './rules.js';

/** An action that is passed but `undefined` is a mistake, so the arguments are counted. */
type OptionalAction = [] | [action: string];

/**
 * Who may reach what in a hierarchy. It never changes: each edit returns a new tree.
 *
 * @example
 * tree.deny([['bookcase', 1], ['shelf', 12]]).permits([['bookcase', 1], ['shelf', 12]]); // false
 */
export class PermissionTree {
  readonly #root: Root;

  constructor(root: Root) {
    this.#root = root;
    Object.freeze(this);
  }

  /** Whether every step passes, and the scope at the last one has the action, if one is given. */
  permits(path: TreePath, ...action: OptionalAction): boolean {
    return grants(follow(this.#root, readPath(path)), readAction(action));
  }

  /** The listed ids of one type beneath a path, sorted by their answer, and the answer for the rest. */
  ids(
    path: TreePath,
    type: string,
    ...action: OptionalAction
  ): { allowed: Id[]; denied: Id[]; othersAllowed: boolean } {
    const parent = follow(this.#root, readPath(path));
    const [name, asked] = [readType(type, 'type'), readAction(action)];
    const passes = (id: Id): boolean => grants(parent && descend(parent, name, id), asked);
    const listed = parent ? exactChildren(parent, name).map(({ id }) => id) : [];
    return {
      allowed: listed.filter(passes),
      denied: listed.filter((id) => !passes(id)),
      othersAllowed: passes(ANY),
    };
  }

  /** A tree in which the last step passes, with this scope if one is given. The steps above must pass already. */
  allow(path: TreePath, ...scope: [] | [scope: OneOrMany<string>]): PermissionTree {
    const actions = scope.length > 0 ? readNames(scope[0], 'scope') : undefined;
    return new PermissionTree(allow(this.#root, readPath(path), actions));
  }

  /** A tree in which the last step does not pass. */
  deny(path: TreePath): PermissionTree {
    return new PermissionTree(deny(this.#root, readPath(path)));
  }

  /** A tree in which this node has the mode. If that is a change, its lists start empty. */
  withMode(path: TreePath, mode: ModeName): PermissionTree {
    return new PermissionTree(withMode(this.#root, readPath(path), readMode(mode, 'mode')));
  }

  /** The tree as rules, given the properties in which each subject's records hold their path. */
  toAbility<V extends Vocabulary = Vocabulary>(
    subjects: NoInfer<{ readonly [Subject in SubjectOf<V>]?: PropertyPath }>,
  ): Ability<V> {
    return new Ability({ ...readPolicyOptions({}), rules: treeToRules(this.#root, subjects) });
  }

  toJSON(): PermissionTreeJSON {
    return treeToJSON(this.#root);
  }
}

/**
 * Reads a permission tree. Anything it cannot read throws, naming the place.
 *
 * @example
 * permissionTree(json).permits([['bookcase', 1], ['shelf', 12]], 'read');
 */
export function permissionTree(json: unknown): PermissionTree {
  return new PermissionTree(treeFromJSON(json));
}

function readAction(action: OptionalAction): string | undefined {
  return action.length > 0 ? readName(action[0], 'action') : undefined;
}
