import { and, named, not, or, type Condition } from '../conditions/condition.js';

/**
 * Another library's rule that reads along a path. The path may lead into a JSON column, so the rule
 * is a predicate; `overRelations` means the same if every step of it is a relation.
 */
type PathPredicate = Extract<Condition, { kind: 'predicate' }> & {
  readonly overRelations: Condition;
};

export function pathPredicate(
  test: PathPredicate['test'],
  overRelations: Condition,
): PathPredicate {
  return { kind: 'predicate', test, overRelations };
}

/** The scope with such rules restated over relations: all of them, or those that `fits` accepts. */
export function withPathsAsRelations(
  scope: Condition,
  fits: (restated: Condition) => boolean = () => true,
): Condition {
  const restate = (part: Condition): Condition => withPathsAsRelations(part, fits);
  switch (scope.kind) {
    case 'predicate':
      return isPathPredicate(scope) && fits(scope.overRelations) ? scope.overRelations : scope;
    case 'rule':
      return named(scope.name, restate(scope.condition));
    case 'not':
      return not(restate(scope.condition));
    case 'and':
    case 'or':
      return (scope.kind === 'and' ? and : or)(scope.conditions.map(restate));
    default:
      return scope;
  }
}

/** What `withPathsAsRelations` would ask `fits` about. */
export function restatementsIn(scope: Condition): Condition[] {
  if (isPathPredicate(scope)) return [scope.overRelations];
  if ('conditions' in scope) return scope.conditions.flatMap(restatementsIn);
  return 'condition' in scope ? restatementsIn(scope.condition) : [];
}

function isPathPredicate(condition: Condition): condition is PathPredicate {
  return 'overRelations' in condition;
}
