import { getNamedType, type GraphQLSchema, type GraphQLType } from 'graphql';
import type { BuildPlan, Check, InputObjectPlan, Plan } from '../../plan/plan.js';
import { fieldsOf } from '../../plan/shapes.js';
import { groupBy, memoize } from '../../support/collections.js';

/** Properties, with the types that the schema gives them. A name may come more than once. */
export type Members = readonly { readonly name: string; readonly type: GraphQLType }[];

export type MembersOf = (action: string, subject: string) => Members;

/** What the schema says of the records that a check is made on. */
export function subjectMembers(schema: GraphQLSchema, plan: Plan): MembersOf {
  const shown = memoize((subject: string): Members => {
    if (subject.includes('.')) return argumentsAt(schema, subject);
    return [...plan.types.values()]
      .filter(({ subjects }) => subjects.includes(subject))
      .flatMap(({ name: typeName }) =>
        membersIn(schema.getType(typeName)).flatMap(({ name, type }) => {
          const rules = plan.fields.get(`${typeName}.${name}`)?.attributeRules ?? [];
          const names = new Set([name, ...rules.flatMap(({ check }) => check.attribute ?? [])]);
          return [...names].map((each) => ({ name: each, type }));
        }),
      );
  });
  const built = groupBy(builtMembers(schema, plan), ({ check }) => check.subject);
  return (action, subject) => [
    ...shown(subject),
    ...(built.get(subject) ?? []).flatMap(({ check, members }) =>
      check.action === action ? members : [],
    ),
  ];
}

export function membersIn(type: GraphQLType | undefined): Members {
  const named = getNamedType(type);
  return named && 'getFields' in named ? Object.values<Members[0]>(named.getFields()) : [];
}

/** An input may set what no output type shows. */
function builtMembers(schema: GraphQLSchema, plan: Plan): { check: Check; members: Members }[] {
  const inputs = [...plan.fields.values()].flatMap(({ input }) => input ?? []);
  const values = [...inputs, ...plan.inputs.values()].flatMap(({ fields }) => fields);
  const setBy = (build: BuildPlan, own: InputObjectPlan | undefined): Members => {
    const { typeName, coordinate } = build;
    const all = typeName ? membersIn(schema.getType(typeName)) : argumentsAt(schema, coordinate);
    const parts = (typeName ? plan.inputs.get(typeName) : own)?.parts ?? [];
    return all.map(({ name, type }) => ({
      name: parts.find((part) => part.name === name)?.property ?? name,
      type,
    }));
  };
  return [...inputs, ...values].flatMap((holder) => {
    const { build } = holder;
    if (!build) return [];
    const members = setBy(build, 'parts' in holder ? holder : undefined);
    return [...build.toCreate, ...build.toUpdate].map((check) => ({ check, members }));
  });
}

function argumentsAt(schema: GraphQLSchema, coordinate: string): Members {
  const [typeName = '', fieldName = ''] = coordinate.split('.');
  const type = schema.getType(typeName);
  return (type && fieldsOf(type)[fieldName]?.args) ?? [];
}
