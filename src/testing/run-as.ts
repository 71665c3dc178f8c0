import {
  execute,
  getOperationAST,
  OperationTypeNode,
  parse,
  subscribe,
  validate,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLSchema,
} from 'graphql';
import { authorityOf, type AnyAbility } from '../ability/foreign/authority-of.js';
import { applyCanCan } from '../guard/install/apply.js';
import { verifyCanCan } from '../guard/install/verify.js';
import type { Decision } from '../guard/request/listeners.js';
import { runtimeOf } from '../guard/request/runtime.js';
import { readKnownKeys } from '../support/read.js';
import { fail, isPlainObject } from '../support/values.js';

interface Operation {
  /** As `applyCanCan` returned it. */
  readonly schema: GraphQLSchema;
  readonly source: string | DocumentNode;
  readonly variableValues?: Readonly<Record<string, unknown>>;
  readonly operationName?: string;
  /** A plain object is copied, and the copy gets the `ability`. */
  readonly contextValue?: unknown;
  readonly rootValue?: unknown;
}

const KEYS = ['schema', 'source', 'variableValues', 'operationName', 'contextValue', 'rootValue'];

/** Without the context and `info`, which would fill the screen when an assertion fails. */
type RecordedDecision = Omit<Decision, 'context' | 'info' | 'enforced'> & {
  /** Only under `reportOnly`, so that tests which compare whole decisions hold without it. */
  readonly enforced?: false;
};

interface Outcome<Response> {
  readonly response: Response;
  /** Allowed and denied, in the order in which they were made. */
  readonly decisions: readonly RecordedDecision[];
}

/**
 * Runs a query or a mutation as this ability, whatever the schema's `ability` option would find.
 *
 * @example
 * const { response, decisions } = await runAs(ability, { schema, source: '{ posts { id } }' });
 */
export async function runAs(
  ability: AnyAbility,
  operation: Operation,
): Promise<Outcome<ExecutionResult>> {
  const { args, decisions, isSubscription } = prepare(ability, operation);
  if (isSubscription) fail('This is a subscription. Use subscribeAs.');
  return { response: await execute(args), decisions };
}

/**
 * `runAs` for a subscription. The response is its stream of events, or the result that refused it.
 * `decisions` grows as the stream is read.
 *
 * @example
 * const { response } = await subscribeAs(ability, { schema, source: 'subscription { posted { id } }' });
 */
export async function subscribeAs(
  ability: AnyAbility,
  operation: Operation,
): Promise<Outcome<AsyncGenerator<ExecutionResult, void, void> | ExecutionResult>> {
  const { args, decisions, isSubscription } = prepare(ability, operation);
  if (!isSubscription) fail('This is not a subscription. Use runAs.');
  return { response: await subscribe(args), decisions };
}

function prepare(
  ability: AnyAbility,
  operation: Operation,
): { args: ExecutionArgs; decisions: RecordedDecision[]; isSubscription: boolean } {
  authorityOf(ability);
  readKnownKeys(operation, 'The operation', KEYS);
  const { schema, source, contextValue = {}, ...rest } = operation;
  // Wrapping again would mend a missing guard, and the test would pass where the server leaks.
  verifyCanCan(schema);

  // A misspelt operation yields errors and no data, just as a denied one does.
  const document = typeof source === 'string' ? parse(source) : source;
  const [invalid] = validate(schema, document);
  if (invalid) throw invalid;
  const definition =
    getOperationAST(document, rest.operationName) ??
    fail("operationName must name one of the source's operations.");

  const decisions: RecordedDecision[] = [];
  const { onDecision, fieldResolver, typeResolver } = runtimeOf(schema)?.options ?? {};
  const observed = applyCanCan(schema, {
    ability: () => ability,
    onDecision(decision) {
      const { allowed, kind, action, subject, attribute, record } = decision;
      const { enforced, coordinate, path, rule, reason } = decision;
      const question = { kind, action, subject, attribute, record };
      decisions.push({
        allowed,
        ...(!enforced && { enforced }),
        ...question,
        coordinate,
        path,
        rule,
        reason,
      });
      return onDecision?.(decision);
    },
  });
  const args = {
    ...rest,
    schema: observed,
    document,
    contextValue: isPlainObject(contextValue) ? { ...contextValue, ability } : contextValue,
    // The options say that the server has these, and a field that needs no guard relies on it.
    ...({ fieldResolver, typeResolver } as Pick<ExecutionArgs, 'fieldResolver' | 'typeResolver'>),
  };
  const isSubscription = definition.operation === OperationTypeNode.SUBSCRIPTION;
  return { args, decisions, isSubscription };
}
