import { fail } from '../../support/values.js';
import type { Root } from './json.js';
import {
  ANY,
  descend,
  EMPTY_NODE,
  exactChild,
  keyOf,
  listsType,
  type Child,
  type Id,
  type Mode,
  type Position,
  type TreeNode,
} from './node.js';
import { follow, type TreePath } from './path.js';

// An edit changes what its path names and nothing beside it. Where a tree cannot say that, it throws.

type Change = Partial<TreeNode>;

export function allow(root: Root, path: TreePath, scope: readonly string[] | undefined): Root {
  if (!scope && path.at(-1)?.[1] !== ANY && follow(root, path)) return root;
  const [type, id] = lastStep(path);
  return editAt(root, path.slice(0, -1), (parent) => {
    if (parent.mode === 'allow') {
      // Subjects of a type that `resources` lacked did not pass, and must not start to.
      const isListed = listsType(parent, type);
      const live = isListed ? parent : { ...parent, subjects: withoutType(parent, type) };
      return {
        resources: isListed ? parent.resources : [...parent.resources, type],
        subjects: withChild(live, { ...ownChild(live, type, id), ...(scope && { scope }) }),
      };
    }
    if (scope) fail('A deny list holds no scope for what it permits. Use an allow list.');
    if (id === ANY && !parent.resources.includes(ANY)) {
      const resources = parent.resources.filter((each) => each !== type);
      return { resources, subjects: withoutType(parent, type) };
    }
    if (listsType(parent, type) || exactChild(parent, type, ANY)) {
      fail(`This deny list denies every ${type}, and has no exceptions. Use an allow list.`);
    }
    return { subjects: withoutChild(parent, type, id) };
  });
}

export function deny(root: Root, path: TreePath): Root {
  const [type, id] = lastStep(path);
  const above = path.slice(0, -1);
  assertExact(above);
  if (!follow(root, id === ANY ? above : path)) return root;
  return editAt(root, above, (parent) => {
    if (parent.mode === 'deny') {
      return { subjects: withChild(parent, { ...EMPTY_NODE, type, id }) };
    }
    if (id === ANY) return { subjects: withoutType(parent, type) };
    if (exactChild(parent, type, ANY)) {
      fail(`This allow list permits every ${type}, and has no exceptions. Use a deny list.`);
    }
    return { subjects: withoutChild(parent, type, id) };
  });
}

export function withMode(root: Root, path: TreePath, mode: Mode): Root {
  // Kept, the lists would mean their opposite: what was denied would be all that is permitted.
  return editAt(root, path, (node) =>
    node.mode === mode ? { mode } : { mode, resources: [], subjects: new Map() },
  );
}

function editAt(root: Root, path: TreePath, edit: (position: Position) => Change): Root {
  const change = (position: Position, [step, ...rest]: TreePath): Change => {
    if (!step) return edit(position);
    const [type, id] = step;
    const next =
      descend(position, type, id) ?? fail(`${type} ${id} does not pass. Allow it first.`);
    if (position.mode === 'deny') {
      fail(
        `${type} ${id} is in a deny list's reach, so it has no node. Use an allow list above it.`,
      );
    }
    const child = { ...ownChild(position, type, id), ...change(next, rest) };
    return { subjects: withChild(position, child) };
  };
  const changed = change(root, path);
  return { ...root, ...changed, mode: changed.mode ?? root.mode };
}

function lastStep(path: TreePath): TreePath[number] {
  return path.at(-1) ?? fail('path may not be empty.');
}

// A change beneath the wildcard would not reach the exact ids beside it.
function assertExact(path: TreePath): void {
  if (path.some(([, id]) => id === ANY)) fail('Only the last id of a path to deny may be "*".');
}

/** The node for exactly this id. One that the wildcard served starts as a copy of the wildcard. */
function ownChild(parent: TreeNode, type: string, id: Id): Child {
  return (
    exactChild(parent, type, id) ?? { ...(exactChild(parent, type, ANY) ?? EMPTY_NODE), type, id }
  );
}

function withChild(parent: TreeNode, child: Child): TreeNode['subjects'] {
  const key = keyOf(child.type, child.id);
  if (parent.subjects.has(key) && !exactChild(parent, child.type, child.id)) {
    fail(`${child.type} ${child.id} is already listed under another spelling of its id.`);
  }
  return new Map(parent.subjects).set(key, child);
}

function withoutChild(parent: TreeNode, type: string, id: Id): TreeNode['subjects'] {
  const removed = exactChild(parent, type, id);
  return new Map([...parent.subjects].filter(([, child]) => child !== removed));
}

function withoutType(parent: TreeNode, type: string): TreeNode['subjects'] {
  return new Map([...parent.subjects].filter(([, child]) => child.type !== type));
}
