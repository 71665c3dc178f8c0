import type { GraphQLResolveInfo } from 'graphql';
import { runtimeOf, type Resolver } from '../../guard/request/runtime.js';
import { addedAt } from '../../plan/added-names.js';
import type { InputObjectPlan, InputPlan, Plan } from '../../plan/plan.js';
import { isList, isObject, type Fields } from '../../support/values.js';
import type { Member } from '../metadata/arguments.js';

export const PASS = Symbol('pass');
export const GIVEN = Symbol.for('graphql-cancan.given');

/** Says that Nest's guards have let this call of one method through. */
interface Pass extends Member {
  readonly context: unknown;
  /** What the method, a pipe or an interceptor threw, which is for Nest's exception filters. */
  readonly thrown: Set<unknown>;
}

/** What the guard gave the resolver, where that is not what Nest should see. */
interface Given {
  /** With the loaded and built records. */
  readonly args: Fields;
  /** Under `transaction`, the inner one. */
  readonly context: unknown;
  readonly requestContext: unknown;
}

export interface NestInfo extends GraphQLResolveInfo {
  readonly [PASS]?: Pass;
  readonly [GIVEN]?: Given;
}

/**
 * Calls Nest's resolver with the client's arguments, for its pipes, and with the request's context,
 * by which it finds request-scoped providers. The rest travels in `info`.
 */
export function handingOver(resolve: Resolver): Resolver {
  return (parent, args: Fields, context, info: NestInfo) => {
    const plan = runtimeOf(info.schema)?.plan;
    const input = plan?.fields.get(`${info.parentType.name}.${info.fieldName}`)?.input;
    const pass = info[PASS];
    if (!input && !pass) return resolve(parent, args, context, info);
    const requestContext = pass ? pass.context : context;
    const nestInfo: NestInfo = { ...info, [GIVEN]: { args, context, requestContext } };
    const sent = plan && input ? withoutRecords(plan, input, args) : args;
    return resolve(parent, sent, requestContext, nestInfo);
  };
}

function withoutRecords(plan: Plan, input: InputPlan, args: Fields): unknown {
  const strip = (value: unknown, object: InputObjectPlan, path: readonly string[]): unknown => {
    if (isList(value)) return value.map((item) => strip(item, object, path));
    if (!isObject(value)) return value;
    const added = addedAt(plan, input, path);
    const sent = Object.fromEntries(Object.entries(value).filter(([name]) => !added.has(name)));
    for (const { name, typeName } of object.fields) {
      const type = plan.inputs.get(typeName);
      if (type?.fields.length && Object.hasOwn(sent, name))
        sent[name] = strip(sent[name], type, [...path, name]);
    }
    return sent;
  };
  return strip(args, input, []);
}
