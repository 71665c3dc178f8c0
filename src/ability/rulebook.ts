import type { Clause } from './clause.js';
import { ALWAYS, type Condition } from './conditions/condition.js';
import { compile } from './conditions/match.js';
import { parseConditions } from './conditions/parse.js';
import { actionsCovering, subjectsCovering, type Definition } from './definition.js';
import { nameRule, type Question, type Rule } from './rule.js';

/** The clauses for one action and subject. */
interface Chapter {
  readonly all: readonly Clause[];
  readonly forRecord: readonly Clause[];
  /** Holds only the attributes that a rule lists, so that asking about others cannot grow it. */
  readonly byAttribute: Map<string, readonly Clause[] | undefined>;
  readonly forOtherAttributes: readonly Clause[];
}

/** Finds and compiles the rules for a question the first time that it is asked. */
export class Rulebook {
  readonly #chapters = new Map<string, Map<string, Chapter>>();

  constructor(readonly definition: Definition) {}

  clauses(action: string, subject: string, attribute?: string): readonly Clause[] {
    const chapter = this.#chapter(action, subject);
    if (attribute === undefined) return chapter.forRecord;
    assertName(attribute, 'attribute');
    if (!chapter.byAttribute.has(attribute)) return chapter.forOtherAttributes;
    let clauses = chapter.byAttribute.get(attribute);
    if (!clauses) {
      clauses = chapter.all.filter(({ rule }) => rule?.attributes?.includes(attribute) ?? true);
      chapter.byAttribute.set(attribute, clauses);
    }
    return clauses;
  }

  /** Whatever attributes they list. */
  allClauses(action: string, subject: string): readonly Clause[] {
    return this.#chapter(action, subject).all;
  }

  #chapter(action: string, subject: string): Chapter {
    return this.#chapters.get(subject)?.get(action) ?? this.#addChapter(action, subject);
  }

  #addChapter(action: string, subject: string): Chapter {
    assertName(action, 'action');
    assertName(subject, 'subject');
    const { rules, aliases, inherits, missingAttributes } = this.definition;
    const subjects = subjectsCovering(subject, inherits).add('all');
    const actions = actionsCovering(action, aliases).add('manage');
    const all: Clause[] = [];
    const byAttribute: Chapter['byAttribute'] = new Map();

    for (let index = rules.length - 1; index >= 0; index--) {
      const rule = rules[index] as Rule;
      if (!namesAny(rule.subjects, subjects) || !namesAny(rule.actions, actions)) continue;
      const name = (): string => nameRule(rule, index);
      const condition = conditionOf(rule, { action, subject });
      const matches = compile(condition, {
        ruleName: name,
        missingIsNull: missingAttributes === 'null',
      });
      all.push({ allowed: rule.effect === 'can', rule, name, condition, matches });
      rule.attributes?.forEach((attribute) => byAttribute.set(attribute, undefined));
    }

    const chapter: Chapter = {
      all,
      forRecord: all.filter(({ allowed, rule }) => allowed || !rule?.attributes),
      byAttribute,
      forOtherAttributes: all.filter(({ rule }) => !rule?.attributes),
    };
    const byAction = this.#chapters.get(subject) ?? new Map<string, Chapter>();
    this.#chapters.set(subject, byAction.set(action, chapter));
    return chapter;
  }
}

function namesAny(names: readonly string[], wanted: ReadonlySet<string>): boolean {
  for (const name of names) if (wanted.has(name)) return true;
  return false;
}

function conditionOf({ conditions, predicate }: Rule, question: Question): Condition {
  if (predicate) return { kind: 'predicate', test: (record) => predicate(record, { ...question }) };
  return conditions ? parseConditions(conditions) : ALWAYS;
}

// `manage` and `all` would match anything, even a record passed in the subject's place.
function assertName(name: unknown, place: string): void {
  if (typeof name !== 'string' || name === '') {
    throw new TypeError(
      `The ${place} must be a non-empty string, as in can('read', 'Post', post, 'title').`,
    );
  }
}
