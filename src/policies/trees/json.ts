import { assertDepth } from '../../ability/conditions/read.js';
import { readName } from '../../ability/rule.js';
import { readKnownKeys, readList } from '../../support/read.js';
import { fail, type Fields } from '../../support/values.js';
import { keyOf, type Child, type Id, type Mode, type Position, type TreeNode } from './node.js';
import { readId, readType } from './path.js';

const VERSION = 1;
const NODE_KEYS = ['type', 'id', 'mode', 'scope', 'resources', 'subjects'];

export type ModeName = Mode | 'whitelist' | 'blacklist';

interface NodeJSON {
  readonly mode?: ModeName;
  readonly scope?: readonly string[];
  readonly resources?: readonly string[];
  readonly subjects?: readonly (NodeJSON & { readonly type: string; readonly id: Id })[];
}

/**
 * A permission tree's stored form. Every later release reads it.
 *
 * @example
 * { version: 1, mode: 'allow', scope: ['read'], resources: ['shelf'], subjects: [{ type: 'shelf', id: 12 }] }
 */
export interface PermissionTreeJSON extends NodeJSON {
  readonly version?: 1;
  readonly type?: string;
  readonly id?: Id;
  readonly mode: ModeName;
}

/** The root's type and id say whose tree it is, and play no part in an answer. */
export interface Root extends Position {
  readonly owner: Pick<PermissionTreeJSON, 'type' | 'id'>;
}

export function treeFromJSON(json: unknown): Root {
  const fields = readKnownKeys(json, 'tree', ['version', ...NODE_KEYS]);
  if ('version' in fields && fields.version !== VERSION) fail(`tree.version must be ${VERSION}.`);
  const owner = {
    ...('type' in fields && { type: readType(fields.type, 'tree.type') }),
    ...('id' in fields && { id: readId(fields.id, 'tree.id') }),
  };
  // No default mode: a deny list read as an allow list would permit just what it means to deny.
  return { ...readNode(fields, 'tree', 0), mode: readMode(fields.mode, 'tree.mode'), owner };
}

function readNode(fields: Fields, place: string, depth: number): TreeNode {
  assertDepth(depth, place);
  const list = <T>(key: string, read: (item: unknown, place: string) => T): T[] =>
    key in fields ? readList(fields[key], `${place}.${key}`, read) : [];

  const subjects = new Map<string, Child>();
  list('subjects', (json, at) => {
    const child = readKnownKeys(json, at, NODE_KEYS);
    const [type, id] = [readType(child.type, `${at}.type`), readId(child.id, `${at}.id`)];
    if (subjects.has(keyOf(type, id))) fail(`${at} repeats the type and id of an earlier subject.`);
    subjects.set(keyOf(type, id), { ...readNode(child, at, depth + 1), type, id });
  });
  return {
    mode: 'mode' in fields ? readMode(fields.mode, `${place}.mode`) : undefined,
    scope: list('scope', readName),
    resources: list('resources', readName),
    subjects,
  };
}

export function readMode(mode: unknown, place: string): Mode {
  if (mode === 'allow' || mode === 'whitelist') return 'allow';
  if (mode === 'deny' || mode === 'blacklist') return 'deny';
  return fail(`${place} must be "allow" or "deny" (or "whitelist" or "blacklist").`);
}

export function treeToJSON(root: Root): PermissionTreeJSON {
  return { version: VERSION, ...root.owner, ...nodeToJSON(root), mode: root.mode };
}

function nodeToJSON({ mode, scope, resources, subjects }: TreeNode): NodeJSON {
  const children = [...subjects.values()];
  return {
    ...(mode && { mode }),
    ...(scope.length > 0 && { scope: [...scope] }),
    ...(resources.length > 0 && { resources: [...resources] }),
    ...(children.length > 0 && {
      subjects: children.map((child) => ({ type: child.type, id: child.id, ...nodeToJSON(child) })),
    }),
  };
}
