import type {
  Comparable,
  Condition,
  PropertyCondition,
} from '../../ability/conditions/condition.js';
import { kindOf } from '../../support/values.js';
import type { ColumnType } from './column-type.js';
import { among, equalIn } from './equality.js';
import { allOf, anyOf, type Filter } from './filter.js';
import { OPPOSITE, ordered } from './ordering.js';
import { columnOf, type Column, type Relation, type Table } from './table.js';

interface Place<Handle> {
  readonly table: Table<Handle>;
  readonly rule: string;
  readonly path: string;
  readonly negated: boolean;
  readonly inDoubt: boolean;
}

type Refuse = (why: string) => never;
type ValueCondition = Exclude<PropertyCondition, { kind: 'relation' | 'has' | 'startsWith' }>;

/**
 * The one walk from a condition to a filter. It throws, naming the rule, at anything that the
 * database could not answer as `can` does. `inDoubt` is the answer for a row on which `can` throws.
 */
export function translate<Handle>(
  condition: Condition,
  table: Table<Handle>,
  inDoubt = false,
): Filter<Handle> {
  return walk(condition, { table, rule: 'the ability', path: '', negated: false, inDoubt });
}

function walk<Handle>(condition: Condition, place: Place<Handle>): Filter<Handle> {
  const { negated } = place;
  switch (condition.kind) {
    case 'always':
      return !negated;
    case 'never':
      return negated;
    case 'not':
      return walk(condition.condition, { ...place, negated: !negated });
    case 'rule':
      return walk(condition.condition, { ...place, rule: condition.name });
    case 'and':
    case 'or': {
      const parts = condition.conditions.map((part) => walk(part, place));
      return ((condition.kind === 'and') !== negated ? allOf : anyOf)(parts);
    }
    case 'predicate':
      throw new TypeError(
        `Cannot filter in the database for ${place.rule}: only JavaScript can answer it. ` +
          'Write it with conditions, or fetch the rows and check each with can().',
      );
    default:
      return walkProperty(condition, place);
  }
}

function walkProperty<Handle>(condition: PropertyCondition, place: Place<Handle>): Filter<Handle> {
  const { table, negated, inDoubt } = place;
  const { property } = condition;
  const path = place.path + property;
  const refuse: Refuse = (why) => {
    throw new TypeError(`Cannot filter on "${path}" for ${place.rule}: ${why}.`);
  };
  const relation = table.relation(property);
  if (relation?.refusal) refuse(relation.refusal);

  if (condition.kind === 'has' || condition.kind === 'startsWith') {
    return refuse(`this source cannot express $${condition.kind}`);
  }
  if (condition.kind !== 'relation') {
    return relation && !table.columns.has(property)
      ? compareRelation(condition, relation, negated, refuse)
      : compareColumn(condition, columnOf(table, property, refuse), place, refuse);
  }
  const embedded = table.embedded?.(property);
  if (embedded) return walk(condition.condition, { ...place, table: embedded, path: `${path}.` });
  if (!relation) {
    const fix = table.columns.has(property)
      ? 'To compare the column, use an operator such as $in or $ne'
      : 'Check the name, or declare the relation';
    return refuse(`the source knows no relation "${property}" of "${table.name}". ${fix}`);
  }
  const filter = walk(condition.condition, {
    table: relation.target.table,
    rule: place.rule,
    path: `${path}.`,
    negated: false,
    // For "no related row matches" to be certain, a doubtful one must count as a match.
    inDoubt: inDoubt !== negated,
  });
  return filter === false ? negated : { kind: 'exists', relation, filter, negated };
}

function compareColumn(
  condition: ValueCondition,
  column: Column,
  { negated, inDoubt }: Place<unknown>,
  refuse: Refuse,
): Filter<never> {
  const { type } = column;
  const operand = { column, inDoubt };
  const isNull: Filter<never> = !column.isRequired && { kind: 'null', column, negated: false };
  const mismatch = (verb: string, value: unknown): never =>
    refuse(
      `the column holds ${describe(type)}, which cannot be ${verb} ${kindOf(value)} like this one`,
    );
  if (type.kind === 'opaque' && type.hidesNull) return refuse(`the column holds ${type.name}`);

  if (condition.kind === 'in' || condition.kind === 'equals') {
    const values = valuesOf(condition);
    const equals = values
      .filter((value) => value !== null)
      .map((value) => equalIn(type, value) ?? mismatch('compared with', value));
    if (type.kind === 'text' && type.refusal && equals.length > 0) refuse(type.refusal);
    const matchesNull = equals.length < values.length !== negated;
    return anyOf([among(operand, equals, negated), matchesNull && isNull]);
  }
  const { kind, value } = condition;
  if (value === null) return negated;
  const comparison = ordered(operand, negated ? OPPOSITE[kind] : kind, value);
  return anyOf([comparison ?? mismatch('ordered against', value), negated && isNull]);
}

/** A missing to-one relation is null. A to-many relation is a list, so it never is. */
function compareRelation<Handle>(
  condition: ValueCondition,
  relation: Relation<Handle>,
  negated: boolean,
  refuse: Refuse,
): Filter<Handle> {
  const values = valuesOf(condition);
  if (values.some((value) => value !== null)) {
    return refuse('it is a relation. Compare one of its columns, as in { author: { id: 1 } }');
  }
  const asksForNull = values.length > 0 && (condition.kind === 'in' || condition.kind === 'equals');
  if (!asksForNull || relation.isMany) return negated;
  if (relation.isMany === undefined) {
    return refuse('only a to-one relation can be null. Give the relation many: true or false');
  }
  return { kind: 'exists', relation, filter: true, negated: !negated };
}

function valuesOf(condition: ValueCondition): readonly Comparable[] {
  return condition.kind === 'in' ? condition.values : [condition.value];
}

function describe(type: ColumnType): string {
  if (type.kind === 'opaque') return type.name;
  if (type.kind === 'fixed' && type.readAs !== 'number')
    return `numbers read as ${type.readAs === 'object' ? 'objects' : 'strings'}`;
  const names = { fixed: 'numbers', float: 'numbers', boolean: 'booleans', text: 'text' };
  return { ...names, uuid: 'UUIDs', instant: 'dates', day: 'dates read as strings' }[type.kind];
}
