import { getNamedType, isCompositeType, isLeafType, type GraphQLInputType } from 'graphql';
import { unique } from '../support/collections.js';
import { didYouMean } from '../support/did-you-mean.js';
import { isGuarding, type Annotation } from './annotation.js';
import { lowerCamel, plural, stemOfKey } from './names.js';
import type { Check, LoadPlan, ObjectsPlan } from './plan.js';
import type { Planner } from './planner.js';
import { subjectsByType } from './record-subjects.js';
import { listDepth } from './shapes.js';

/** With no `key`, the directive is on a field. */
export function planLoad(
  planner: Planner,
  key: { readonly name: string; readonly type: GraphQLInputType } | undefined,
  coordinate: string,
  annotations: readonly Annotation[],
): LoadPlan | undefined {
  const loading = annotations.filter(({ loads }) => loads);
  const subject = agreed(planner, coordinate, loading, 'loads');
  if (subject === undefined) return undefined;

  const depth = key ? listDepth(key.type) : 0;
  if (key && (depth > 1 || !isLeafType(getNamedType(key.type)))) {
    planner.report(
      coordinate,
      '"loads" takes one key or a list of keys. Move it to a scalar argument or input field.',
    );
  }
  const guards = loading.filter(isGuarding);
  const checksOn = (subjects: readonly string[]): readonly Check[] =>
    unique(
      guards.flatMap(({ action, attribute }) =>
        subjects.map((each) => planner.check(action, each, attribute)),
      ),
    );
  const checks = new Map(
    guards.length > 0
      ? subjectsByType(planner, subject).map(([type, subjects]) => [type, checksOn(subjects)])
      : [],
  );
  const objects = objectsOf(planner, subject);
  if (!objects && guards.length === 0) {
    const hint = didYouMean(subject, planner.types.keys()) || ' Add an action.';
    planner.report(coordinate, `No type is a "${subject}", so nothing would be checked.${hint}`);
  }
  return {
    coordinate,
    subject,
    by: key && (agreed(planner, coordinate, loading, 'by') ?? 'id'),
    as:
      agreed(planner, coordinate, loading, 'as') ?? recordName(key?.name ?? '', subject, depth > 0),
    isList: depth > 0,
    objects: objects ?? objectsWith(subject, []),
    checks,
  };
}

/** The one value that repeated directives give an argument. */
export function agreed(
  planner: Planner,
  coordinate: string,
  annotations: readonly Annotation[],
  name: 'loads' | 'builds' | 'by' | 'as',
): string | undefined {
  const values = unique(annotations.flatMap((annotation) => annotation[name] ?? []));
  if (values.length > 1)
    planner.report(
      coordinate,
      `Its directives disagree on "${name}": ${values.join(', ')}. Keep one.`,
    );
  return values[0];
}

/** The type of that name; failing that, every check that a type makes on that subject. */
function objectsOf(planner: Planner, subject: string): ObjectsPlan | undefined {
  const type = planner.schema.getType(subject);
  if (isCompositeType(type)) return planner.objects(type);
  const checks = [...planner.types.values()]
    .flatMap((each) => each.checks)
    .filter((check) => check.subject === subject);
  const onWholeRecord = checks.filter(({ attribute }) => attribute === undefined);
  return checks.length > 0
    ? objectsWith(subject, unique(onWholeRecord.length > 0 ? onWholeRecord : checks))
    : undefined;
}

function objectsWith(subject: string, checks: ObjectsPlan['sharedChecks']): ObjectsPlan {
  return {
    typeName: subject,
    isAbstract: false,
    checks: new Map(checks.length > 0 ? [[subject, checks]] : []),
    sharedChecks: checks,
    subjects: [subject],
  };
}

function recordName(keyName: string, subject: string, isList: boolean): string {
  const stem = stemOfKey(keyName) ?? lowerCamel(subject);
  return isList ? plural(stem) : stem;
}
