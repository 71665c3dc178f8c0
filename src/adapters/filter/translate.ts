import type { Condition, PropertyCondition } from '../../ability/conditions/condition.js';
import { compareColumn, valuesOf, type ValueCondition } from './compare-column.js';
import { allOf, anyOf, type Filter, type Refuse } from './filter.js';
import { columnOf, type Relation, type Table } from './table.js';

interface Place<Handle> {
  readonly table: Table<Handle>;
  readonly rule: string;
  readonly path: string;
  readonly negated: boolean;
  readonly inDoubt: boolean;
}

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
  const explain = (why: string): string => `Cannot filter on "${path}" for ${place.rule}: ${why}.`;
  const refuse: Refuse = (why) => {
    throw new TypeError(explain(why));
  };
  const relation = table.relation(property);
  if (relation?.refusal) refuse(relation.refusal);

  if (condition.kind !== 'relation') {
    return relation && !table.columns.has(property)
      ? compareRelation(condition, relation, negated, refuse)
      : compareColumn(condition, columnOf(table, property, refuse), {
          table,
          negated,
          inDoubt,
          explain,
        });
  }
  const embedded = table.embedded?.(property);
  if (condition.needsMany && (embedded || relation?.isMany === false)) refuse('it is not a list');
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

/** A missing to-one relation is null. A to-many relation is a list, so it never is. */
function compareRelation<Handle>(
  condition: ValueCondition,
  relation: Relation<Handle>,
  negated: boolean,
  refuse: Refuse,
): Filter<Handle> {
  const values = valuesOf(condition);
  if (condition.kind === 'has' || values.some((value) => value !== null)) {
    return refuse('it is a relation. Compare one of its columns, as in { author: { id: 1 } }');
  }
  const asksForNull = values.length > 0 && (condition.kind === 'in' || condition.kind === 'equals');
  if (!asksForNull || relation.isMany) return negated;
  if (relation.isMany === undefined) {
    return refuse('only a to-one relation can be null. Give the relation many: true or false');
  }
  return { kind: 'exists', relation, filter: true, negated: !negated };
}
