import type { OnApplicationBootstrap, OnModuleInit } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { applyCanCan } from '../../guard/install/apply.js';
import { verifyCanCan } from '../../guard/install/verify.js';
import type { CanCanOptions } from '../../guard/request/options.js';
import { messageOf } from '../../plan/message-of.js';
import { problemsError } from '../../plan/problems.js';
import { fail, isObject } from '../../support/values.js';
import { OPTIONS } from '../decorators/require-module.js';
import { Checks } from '../metadata/checks.js';
import { classProblems } from './class-problems.js';
import { Endpoint } from './endpoint.js';
import { findHooks, isGraphQLModule } from './hooks.js';

/** Hooks into each `GraphQLModule` before it starts, and makes sure of the result before any listens. */
export class Installer implements OnModuleInit, OnApplicationBootstrap {
  #started: { options: CanCanOptions; checks: Checks; endpoints: Endpoint[] } | undefined;

  constructor(private readonly modules: ModulesContainer) {}

  async onModuleInit(): Promise<void> {
    const options = this.#options();
    const checks = new Checks(options.directiveName ?? 'canCan');
    const graphQLModules = [...this.modules.values()].filter(isGraphQLModule);
    if (graphQLModules.length === 0)
      fail(
        'CanCanModule found no GraphQLModule. Import one, from the same copy of @nestjs/graphql.',
      );
    const hooks = await Promise.all(graphQLModules.map(findHooks));
    const endpoints = hooks.map((each) => new Endpoint(each, options, checks));
    this.#started = { options, checks, endpoints };
  }

  onApplicationBootstrap(): void {
    const { options, checks, endpoints } =
      this.#started ?? fail('CanCanModule was not initialised.');
    if (endpoints.some(({ state }) => !state)) {
      fail(
        "CanCanModule could not guard the schema of a GraphQLModule. Its driver must generate the schema and call transformSchema: guard a gateway's subgraphs instead. If a global module holds it, import CanCanModule before that.",
      );
    }
    const problems = classProblems(this.modules, endpoints, checks);
    if (problems.length > 0) throw problemsError('CanCanModule', problems);

    const guarded = endpoints.filter(({ state }) => state === 'guarded');
    // One of several schemas may have nothing to guard. If none has anything, this says so.
    if (guarded.length === 0) for (const { schema } of endpoints) applyCanCan(schema, options);
    for (const endpoint of guarded) verify(endpoint);
  }

  #options(): CanCanOptions {
    const [provider, second] = [...this.modules.values()].flatMap(
      ({ providers }) => providers.get(OPTIONS) ?? [],
    );
    if (second) fail('CanCanModule is imported twice. Import it once, in the root module.');
    if (!provider?.isDependencyTreeStatic())
      fail(
        "CanCanModule's options cannot inject a request-scoped provider. Use the context instead.",
      );
    const options: unknown = provider.instance;
    return isObject(options) ? options : fail("CanCanModule's useFactory must return the options.");
  }
}

function verify({ schema }: Endpoint): void {
  try {
    verifyCanCan(schema);
  } catch (cause) {
    throw new Error(
      `The schema was changed after CanCanModule guarded it. Make that change in transformSchema, or in a resolver class. ${messageOf(cause)}`,
      { cause },
    );
  }
}
