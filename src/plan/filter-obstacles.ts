import { isList, isObject, isPlainObject, type Fields } from '../support/values.js';
import { flatName } from './names.js';
import type { FieldPlan } from './plan.js';

/** What a resolver gave. `nodes` is a finished connection of which only the nodes are selected. */
export type Returned = 'query' | 'rows' | 'nodes' | 'finished';

/** Why a response would depend on the rows that are dropped from it. */
export type Obstacle = 'positions' | 'one' | 'limit' | 'finished';

const COUNT =
  /^(first|last|limit|take|top|max|count|size|skip|offset|start|(per|num)?page(size|number|index)?|max(results|items|count))$/;
const CURSOR = /^(cursor|distinct(on)?|pagetoken)$/;
const KEY = /^(id|uuid|guid|key|slug|handle|login|username|email|token|code)$/;

export function obstacleTo(
  { result, operation }: FieldPlan,
  args: Fields,
  returned: Returned,
): Obstacle | undefined {
  if (!result) return undefined;
  const { shape, nonNull, keepsPositions } = result;
  if (keepsPositions || nonNull.length > (shape === 'connection' ? 1 : 2)) return 'positions';
  if (returned === 'query') return undefined;
  if (returned === 'finished') return 'finished';

  const given = namedValues(args);
  if (shape === 'objects' && nonNull.length === 1) {
    const ownKey = `${flatName(result.objects.typeName)}id`;
    const isKey = ([name, value]: Named): boolean =>
      (KEY.test(name) || name === ownKey) && !isObject(value);
    return operation === 'subscription' || given.some(isKey) ? undefined : 'one';
  }
  // The guard pages a connection's rows itself, after it has dropped the denied ones.
  const isOurs = (name: string): boolean =>
    shape === 'connection' && returned === 'rows' && /^(first|last)$/.test(name) && name in args;
  const limits = ([name, value]: Named): boolean => {
    if (CURSOR.test(name) || (returned === 'nodes' && /^(after|before)$/.test(name))) return true;
    const skipsNone = value === 0 && /^(skip|offset)$/.test(name);
    return typeof value === 'number' && COUNT.test(name) && !skipsNone && !isOurs(name);
  };
  return given.some(limits) ? 'limit' : undefined;
}

type Named = readonly [name: string, value: unknown];

/** The arguments that are not null, and the fields of those that are objects. */
function namedValues(args: Fields): Named[] {
  const nested = Object.values(args).filter(isPlainObject);
  return [args, ...nested]
    .flatMap((object) => Object.entries(object))
    .filter(
      ([, value]) =>
        value !== null && value !== undefined && !(isList(value) && value.length === 0),
    )
    .map(([name, value]) => [flatName(name), value]);
}
