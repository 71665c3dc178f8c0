import { assertDepth } from '../../ability/conditions/read.js';
import { readName } from '../../ability/rule.js';
import { readList } from '../../support/read.js';
import { fail, isList, reject } from '../../support/values.js';
import { ANY, descend, type Id, type Position } from './node.js';

/**
 * The steps from the root of a permission tree down to one record.
 *
 * @example
 * const path: TreePath = [['bookcase', 1], ['shelf', 12]];
 */
export type TreePath = readonly (readonly [type: string, id: string | number])[];

export function readPath(path: unknown): TreePath {
  return readSteps(path, 'path', 'id', readId);
}

export function readSteps<T>(
  path: unknown,
  place: string,
  second: string,
  read: (value: unknown, place: string) => T,
): [string, T][] {
  if (isList(path)) assertDepth(path.length, place);
  return readList(path, place, (step, at) =>
    isList(step) && step.length === 2
      ? [readType(step[0], `${at}[0]`), read(step[1], `${at}[1]`)]
      : reject(at, `a [type, ${second}] pair`, step),
  );
}

// Taken as a name, "*" would deny nothing in a deny list.
export function readType(type: unknown, place: string): string {
  if (type === ANY) fail(`${place} may not be "*". That is for resources and ids.`);
  return readName(type, place);
}

// A larger number may have lost digits, and would name another record.
export function readId(id: unknown, place: string): Id {
  if (typeof id === 'string') return readName(id, place);
  if (typeof id === 'number' && Number.isSafeInteger(id)) return id;
  return reject(place, 'a string or a safe integer', id);
}

export function follow(root: Position, path: TreePath): Position | undefined {
  return path.reduce<Position | undefined>(
    (position, [type, id]) => position && descend(position, type, id),
    root,
  );
}
