import type { GraphQLScalarType, GraphQLType } from 'graphql';
import type { Relay } from './relay.js';
import type { Part, Shown } from './shown.js';

/** What the copies of one view's types are made with. */
export interface Copying {
  readonly shown: Shown;
  readonly loosened: ReadonlySet<Part>;
  readonly relay: Relay;
  /** The fields of a type that has no others. */
  readonly placeholder: Record<string, { type: GraphQLScalarType; description: string }>;
  /** The view's counterpart of a type. Only for thunks, since types refer to each other. */
  readonly copyOf: <Type extends GraphQLType>(type: Type) => Type;
}
