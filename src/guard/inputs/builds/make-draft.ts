import {
  propertyConditions,
  type PropertyCondition,
} from '../../../ability/conditions/condition.js';
import { initialValues } from '../../../ability/initial-values.js';
import { wait, type Steps } from '../../../support/steps.js';
import type { Call } from '../../request/call.js';
import type { BuildSite, Place } from '../read-input.js';
import { fillIn, updatedRecord } from './built-record.js';
import type { Draft } from './draft.js';
import { leadsToParent } from './parent-keys.js';
import { valuesOf, type Proposal } from './proposal.js';
import { clausesOf, type Questioner } from './questions.js';
import { enclosingInput, type Target } from './targets.js';
import { givenBeside, givenIn, translate } from './values.js';

/** One record to be built: an input, the record that it names, and the built one around it. */
export interface Order {
  readonly site: BuildSite;
  readonly input: Place;
  readonly target: Target;
  readonly parent: Draft | undefined;
}

export function* makeDraft(
  call: Call,
  { site, input, target, parent }: Order,
  ask: Questioner,
): Steps<Draft> {
  const { build } = site;
  const { old } = target;
  const { session } = call;
  const translated = yield* translate(call, build, input.given, old, parent?.record);
  const source = session.sources.get(build.subject);
  const primaryKey = yield* wait(source?.primaryKey(call.context) ?? []);
  const within = enclosingInput(site)?.build;
  const proposal: Proposal = {
    ...target,
    build,
    source,
    context: call.context,
    primaryKey,
    schemaFields: call.field.runtime.plan.rowNames(build.subject),
    given: givenIn(input, target),
    translated,
    parentAs: Object.keys(translated).filter((name) => translated[name] === parent?.record),
    within,
  };
  const initial = old
    ? {}
    : initialValues(
        clausesOf(session, { action: 'create', subject: build.subject, attribute: undefined }),
      );
  const nesting =
    within && !old
      ? {
          parts: input.plan.parts,
          filled: Object.keys(initial),
          leadsToParent: (property: string) =>
            leadsToParent(call, input, proposal, parent?.record, property),
        }
      : undefined;
  const values = valuesOf(proposal);
  const isEnforced = session.enforces(build.subject);
  const draft: Draft = {
    ...ask(proposal),
    input,
    proposal,
    parent,
    nesting,
    beside: givenBeside(site, target),
    isReliedOn: isEnforced,
    initial,
    record: old ? updatedRecord(old, values, proposal) : { ...values },
  };
  if (isEnforced) fillIn(draft.record, draft, proposal, draft.read);
  passUp(draft, draft.read, isEnforced);
  return draft;
}

/** What a rule reads through `parent` is read of the enclosing record, which must then show it. */
function passUp(
  { proposal, parent }: Draft,
  read: readonly PropertyCondition[],
  isEnforced: boolean,
): void {
  if (!parent || proposal.parentAs.length === 0) return;
  const ofParent = read.flatMap((each) =>
    each.kind === 'relation' && proposal.parentAs.includes(each.property)
      ? propertyConditions(each.condition)
      : [],
  );
  // Trial rules add nothing that an enforced check could refuse.
  if (ofParent.length === 0 || (parent.isReliedOn && !isEnforced)) return;
  parent.read = [...new Set([...parent.read, ...ofParent])];
  if (isEnforced) {
    parent.isReliedOn = true;
    // What the parent's trial rules would fill in is not stored, so it must not answer.
    const stays = ([name]: [string, unknown]): boolean =>
      Object.hasOwn(parent.record, name) || !ofParent.some(({ property }) => property === name);
    parent.initial = Object.fromEntries(Object.entries(parent.initial).filter(stays));
    fillIn(parent.record, { ...parent, initial: {} }, parent.proposal, ofParent);
  }
  passUp(parent, ofParent, isEnforced);
}
