import type { Clause } from './clause.js';
import { clausesFor } from './clauses-for.js';
import type { Definition } from './definition.js';
import { readName } from './rule.js';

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
    // Checked, because `manage` and `all` match anything, even a record in the subject's place.
    const all = clausesFor(
      this.definition,
      readName(action, 'action'),
      readName(subject, 'subject'),
    );
    const byAttribute: Chapter['byAttribute'] = new Map();
    for (const { rule } of all)
      rule?.attributes?.forEach((name) => byAttribute.set(name, undefined));

    const chapter: Chapter = { all, byAttribute };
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
