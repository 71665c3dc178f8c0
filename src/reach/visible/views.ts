import type { GraphQLSchema } from 'graphql';
import type { Runtime } from '../../guard/request/runtime.js';
import { buildView } from './build-view.js';
import { outliner } from './outline.js';
import { Recent } from './recent.js';
import { select } from './select.js';
import { omissions } from './shown.js';
import { viewerOf } from './viewer.js';
import { surveyWhole } from './whole.js';

const MAX_VIEWS = 64;
const MAX_OUTLINES = 1000;

/** Finds each ability's view of one guarded schema, and keeps the recent ones. */
export function viewsOf(
  schema: GraphQLSchema,
  runtime: Runtime,
): (ability: unknown) => GraphQLSchema {
  const whole = surveyWhole(schema, runtime);
  const outlineOf = outliner(whole);
  const views = new Recent<{ readonly key: string; readonly view: GraphQLSchema }>(MAX_VIEWS);
  // It holds keys, not schemas, so that a forgotten view is freed.
  const keys = new Recent<string>(MAX_OUTLINES);

  return function viewFor(ability) {
    const outline = outlineOf(ability);
    const known = keys.get(outline);
    const cached = known === undefined ? undefined : views.get(known);
    if (cached) return cached.view;

    const shown = select(whole, viewerOf(whole, ability));
    const key = omissions(whole, shown).join(' ');
    const entry =
      views.get(key) ?? views.set(key, { key, view: key ? buildView(whole, shown) : schema });
    keys.set(outline, entry.key);
    runtime.views.set(entry.view, viewFor);
    return entry.view;
  };
}
