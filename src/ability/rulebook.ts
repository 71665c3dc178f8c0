import type { Clause } from './clause.js';
import type { Condition } from './conditions/condition.js';
import { compile } from './conditions/match.js';
import { parseConditions } from './conditions/parse.js';
import { actionsCovering, subjectsCovering, type Definition } from './definition.js';
import { nameRule, readName, type Question, type Rule } from './rule.js';

/** The clauses for one action and subject. */
interface Chapter {
  readonly all: readonly Clause[];
  /** Attributes that no rule lists share the key '', so that asking about them cannot grow it. */
  readonly byAttribute: Map<string | undefined, readonly Clause[] | undefined>;
}

/** Finds and compiles the rules for a question the first time that it is asked. */
export class Rulebook {
  readonly #chapters = new Map<string, Map<string, Chapter>>();

  constructor(readonly definition: Definition) {}

  clauses(action: string, subject: string, attribute?: string): readonly Clause[] {
    const { all, byAttribute } = this.#chapter(action, subject);
    if (attribute !== undefined) readName(attribute, 'attribute');
    if (byAttribute.size === 0) return all;
    const key = attribute === undefined || byAttribute.has(attribute) ? attribute : '';
    return byAttribute.get(key) ?? addAttribute(all, byAttribute, key);
  }

  /** Whatever attributes they list. */
  allClauses(action: string, subject: string): readonly Clause[] {
    return this.#chapter(action, subject).all;
  }

  #chapter(action: string, subject: string): Chapter {
    return this.#chapters.get(subject)?.get(action) ?? this.#addChapter(action, subject);
  }

  #addChapter(action: string, subject: string): Chapter {
    const { rules, aliases, inherits, missingAttributes } = this.definition;
    // Checked, because `manage` and `all` match anything, even a record in the subject's place.
    const actions = actionsCovering(readName(action, 'action'), aliases).add('manage');
    const subjects = subjectsCovering(readName(subject, 'subject'), inherits).add('all');
    const all: Clause[] = [];
    const byAttribute: Chapter['byAttribute'] = new Map();

    rules.forEach((rule, index) => {
      if (!namesAny(rule.subjects, subjects) || !namesAny(rule.actions, actions)) return;
      all.push(clauseOf(rule, index, { action, subject }, missingAttributes === 'null'));
      for (const attribute of rule.attributes ?? []) byAttribute.set(attribute, undefined);
    });

    const chapter: Chapter = { all: all.reverse(), byAttribute };
    const byAction = this.#chapters.get(subject) ?? new Map<string, Chapter>();
    this.#chapters.set(subject, byAction.set(action, chapter));
    return chapter;
  }
}

function addAttribute(
  all: Chapter['all'],
  byAttribute: Chapter['byAttribute'],
  attribute: string | undefined,
): Clause[] {
  const clauses = all.filter(
    ({ allowed, rule }) =>
      !rule?.attributes ||
      (attribute === undefined ? allowed : rule.attributes.includes(attribute)),
  );
  byAttribute.set(attribute, clauses);
  return clauses;
}

function namesAny(names: readonly string[], wanted: ReadonlySet<string>): boolean {
  for (const name of names) if (wanted.has(name)) return true;
  return false;
}

function clauseOf(rule: Rule, index: number, question: Question, missingIsNull: boolean): Clause {
  const { conditions = {}, predicate } = rule;
  const name = (): string => nameRule(rule, index);
  const condition: Condition = predicate
    ? { kind: 'predicate', test: (record) => predicate(record, Object.freeze(question)) }
    : parseConditions(conditions);
  const matches = compile(condition, { ruleName: name, missingIsNull });
  return { allowed: rule.effect === 'can', rule, index, name, condition, matches };
}
