import { toDecimal } from '../../ability/conditions/decimal.js';
import { actionsCovering, NO_LINKS } from '../../ability/definition.js';

export const ANY = '*';

export type Id = string | number;

export type Mode = 'allow' | 'deny';

export interface TreeNode {
  readonly mode: Mode | undefined;
  readonly scope: readonly string[];
  readonly resources: readonly string[];
  /** By `keyOf`. */
  readonly subjects: ReadonlyMap<string, Child>;
}

export interface Child extends TreeNode {
  readonly type: string;
  readonly id: Id;
}

/** A place that a path has reached: its node, with what it inherits filled in. */
export interface Position extends TreeNode {
  readonly mode: Mode;
}

export const EMPTY_NODE: TreeNode = Object.freeze({
  mode: undefined,
  scope: [],
  resources: [],
  subjects: new Map(),
});

export function keyOf(type: string, id: Id): string {
  return JSON.stringify([type, toDecimal(id) ?? id]);
}

/** Ids are equal as they are in conditions: `7` is `"07"`, but `"7"` is not. */
export function exactChild(node: TreeNode, type: string, id: Id): Child | undefined {
  const child = node.subjects.get(keyOf(type, id));
  const bothText = typeof child?.id === 'string' && typeof id === 'string';
  return bothText && child.id !== id ? undefined : child;
}

/** The children of one type, without the wildcard. */
export function exactChildren(node: TreeNode, type: string): Child[] {
  return [...node.subjects.values()].filter((child) => child.type === type && child.id !== ANY);
}

export function listsType({ resources }: TreeNode, type: string): boolean {
  return resources.includes(type) || resources.includes(ANY);
}

/**
 * Takes one step; `undefined` if it does not pass. The id `ANY` stands for one that is not listed.
 * Checks, id lists and rules all come from here, so that they cannot disagree.
 */
export function descend(from: Position, type: string, id: Id): Position | undefined {
  const child = exactChild(from, type, id) ?? exactChild(from, type, ANY);
  if (from.mode === 'allow') return child && listsType(from, type) ? enter(from, child) : undefined;
  return child || listsType(from, type) ? undefined : enter(from, EMPTY_NODE);
}

function enter(parent: Position, node: TreeNode): Position {
  const scope = node.scope.length > 0 ? node.scope : parent.scope;
  return { ...node, mode: node.mode ?? parent.mode, scope };
}

/** With no action, reaching the position is enough. */
export function grants(position: Position | undefined, action: string | undefined): boolean {
  if (!position || action === undefined) return position !== undefined;
  const covering = actionsCovering(action, NO_LINKS).add('manage');
  return position.scope.some((permitted) => covering.has(permitted));
}
