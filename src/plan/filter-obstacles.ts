import { isList, isObject, isPlainObject, type Fields } from '../support/values.js';
import { isFilterName, narrowsRows } from './filters.js';
import { flatName } from './names.js';
import type { FieldPlan } from './plan.js';

/** What a resolver gave. `nodes` is a finished connection of which only the nodes are selected. */
export type Returned = 'query' | 'rows' | 'nodes' | 'finished';

/** Why a response would depend on the rows that are dropped from it. */
export type Obstacle = 'positions' | 'one' | 'limit' | 'finished';

const COUNT =
  /^(first|last|limit|take|skip|offset|(per)?page(size|number|index)?|max(results|items|count))$/;
/** In a filter these are more likely columns. */
const VAGUE_COUNT = /^(top|max|count|size|start|n|num)$/;
const CURSOR = /^(cursor|distinct(on)?|pagetoken)$/;
const PAGING = /^pag(e|ing|ination)/;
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
    const isKey = ({ name, value, within = 'where' }: Named): boolean =>
      (KEY.test(name) || name === ownKey) && !isObject(value) && narrowsRows(within);
    return operation === 'subscription' || given.some(isKey) ? undefined : 'one';
  }
  // The guard pages a connection's rows itself, after it has dropped the denied ones.
  const isOurs = ({ name, within }: Named): boolean =>
    shape === 'connection' && returned === 'rows' && /^(first|last)$/.test(name) && !within;
  const limits = (each: Named): boolean => {
    const { name, value, within = '' } = each;
    if (CURSOR.test(name) || (returned === 'nodes' && /^(after|before)$/.test(name))) return true;
    const skipsNone = isNumeric(value) && Number(value) === 0 && /^(skip|offset)$/.test(name);
    const counts = COUNT.test(name) || (VAGUE_COUNT.test(name) && !isFilterName(within));
    return counts && isNumeric(value) && !skipsNone && !isOurs(each);
  };
  return given.some(limits) ? 'limit' : undefined;
}

/** A scalar of the application's own may give a bigint or a text. */
function isNumeric(value: unknown): boolean {
  return typeof value === 'string' ? /\d/.test(value) : /^(number|bigint)$/.test(typeof value);
}

interface Named {
  readonly name: string;
  readonly value: unknown;
  /** The argument that it is a field of. */
  readonly within: string | undefined;
}

/** The arguments that are not null, the fields of those that are objects, and of a page in one. */
function namedValues(args: Fields, within?: string): Named[] {
  return Object.entries(args).flatMap(([name, value]) => {
    if (value === null || value === undefined || (isList(value) && value.length === 0)) return [];
    const isOpened = within === undefined || PAGING.test(flatName(name));
    const fields = isOpened && isPlainObject(value) ? namedValues(value, name) : [];
    return [{ name: flatName(name), value, within }, ...fields];
  });
}
