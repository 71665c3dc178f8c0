import type { Ability } from 'graphql-cancan';
import type { PubSub } from 'graphql-yoga';
import type { Database } from './database.js';
import demoAbilities from './demo-abilities.js';
import type { CanCanVocabulary } from './generated/vocabulary.js';
import type { Applicant } from './records.js';

export interface Context {
  /** The one thing that `applyCanCan` needs in the context. */
  ability: Ability<CanCanVocabulary>;
  db: Database;
  events: PubSub<{ applicantAdded: [Applicant] }>;
}

/** DEMO ONLY: `Bearer demo-manager` is the manager, and so on. Anybody else is a guest. */
export function abilityOf(request: Request): Context['ability'] {
  const header = request.headers.get('authorization');
  const found = Object.entries(demoAbilities).find(([role]) => header === `Bearer demo-${role}`);
  return found?.[1] ?? demoAbilities.guest;
}
