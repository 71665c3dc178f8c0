import type { GraphQLSchema } from 'graphql';
import { sameUse, usesIn, type WrittenUse } from '../../plan/lost-directives.js';
import type { Problem } from '../../plan/problems.js';
import { fieldsOf } from '../../plan/shapes.js';
import { groupBy, unique } from '../../support/collections.js';
import { isDelegating, subschemasOf } from '../request/delegated.js';
import { guardedBy } from './wrapper-mark.js';

/** What goes unchecked in a stitched schema that leaves its checks to the `guarded` subschemas. */
export function gatewayProblems(
  gateway: GraphQLSchema,
  guarded: readonly GraphQLSchema[],
): Problem[] {
  const runtimes = guarded.flatMap((each) => guardedBy(each) ?? []);
  const names = unique([
    'canCan',
    ...runtimes.flatMap(({ options }) => options.directiveName ?? []),
  ]);
  const unguarded = subschemasOf(gateway, 'schema').filter((each) => !guarded.includes(each));
  const report =
    (message: string) =>
    ({ coordinate }: { coordinate: string }): Problem => ({ coordinate, message });

  const replaced = runtimes
    .flatMap(({ fields }) => [...fields.values()])
    .filter(({ needsAbility, plan }) => needsAbility && hasOwnResolver(gateway, plan.coordinate));
  return [
    ...names
      .flatMap((name) => unguarded.flatMap((each) => usesIn(each, name)))
      .map(report('Its subschema is not guarded. Stitch the schema that applyCanCan returns.')),
    ...names
      .flatMap((name) => addedUses(gateway, name))
      .map(report('Nothing enforces a directive that the gateway adds. Move it to a subschema.')),
    ...replaced
      .map(({ plan }) => plan)
      .map(
        report(
          "The gateway's resolver replaces a guarded one. If it delegates, verify each subschema instead.",
        ),
      ),
  ];
}

function addedUses(gateway: GraphQLSchema, name: string): WrittenUse[] {
  const below = subschemasOf(gateway, 'transformedSchema').flatMap((each) => usesIn(each, name));
  const byCoordinate = groupBy(below, ({ coordinate }) => coordinate);
  return usesIn(gateway, name).filter(
    (use) => !byCoordinate.get(use.coordinate)?.some((each) => sameUse(each, use)),
  );
}

function hasOwnResolver(gateway: GraphQLSchema, coordinate: string): boolean {
  const [typeName = '', name = ''] = coordinate.split('.');
  const type = gateway.getType(typeName);
  const field = type && fieldsOf(type)[name];
  const resolver = type === gateway.getSubscriptionType() ? field?.subscribe : field?.resolve;
  return !!field && !isDelegating(resolver);
}
