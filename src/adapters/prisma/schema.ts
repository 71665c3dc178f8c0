/** One line of a model: `author Person? @relation(fields: [authorId], references: [id])`. */
export interface Field {
  readonly name: string;
  readonly type: string;
  readonly isList: boolean;
  readonly isOptional: boolean;
  readonly storedName: string;
  /** The rest of the line. Strings in it are numbered, so that their text cannot be misread. */
  readonly attributes: string;
}

export interface Model {
  readonly storedName: string;
  readonly schema: string | undefined;
  readonly fields: readonly Field[];
  /** The fields of its `@id`, or else of a unique constraint. */
  readonly key: readonly string[];
}

export interface Schema {
  readonly provider: string;
  readonly models: ReadonlyMap<string, Model>;
  readonly enums: ReadonlyMap<string, readonly string[]>;
}

/** The string that an attribute such as `@map` is given in some text. */
type TextOf = (attribute: string, place: string) => string | undefined;

const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g;
const BLOCK = /^\s*(model|view|enum)\s+(\S+?)\s*\{([^}]*)\}/gm;
const FIELD = /^[ \t]*([^\s@]+)[ \t]+([^\s?[@]+)(\[\]|\?)?(.*)$/gm;

/** A client keeps no public record of keys or of optional fields, but it keeps its schema's text. */
export function parseSchema(provider: string, source: string): Schema {
  const strings = new Map<string, string>();
  const text = source.replace(STRING_OR_COMMENT, (found) => {
    if (!found.startsWith('"')) return '';
    if (!strings.has(found)) strings.set(found, `"${strings.size}"`);
    return strings.get(found) ?? '';
  });
  const literals = [...strings.keys()];
  const textOf: TextOf = (attribute, place) => {
    const number = new RegExp(`${attribute}\\s*\\(\\s*(?:name\\s*:\\s*)?"(\\d+)"`).exec(place)?.[1];
    return number && String(JSON.parse(literals[Number(number)] ?? ''));
  };
  const models = new Map<string, Model>();
  const enums = new Map<string, readonly string[]>();
  for (const [, kind, name = '', body = ''] of text.matchAll(BLOCK)) {
    if (kind === 'enum') enums.set(name, body.match(/(?<=^[ \t]*)[^\s@]+/gm) ?? []);
    else models.set(name, parseModel(name, body, textOf));
  }
  return { provider, models, enums };
}

function parseModel(model: string, body: string, textOf: TextOf): Model {
  const fields = [...body.matchAll(FIELD)].map(
    ([, name = '', type = '', mark, attributes = '']) => ({
      name,
      type,
      isList: mark === '[]',
      isOptional: mark === '?',
      storedName: textOf('@map', attributes) ?? name,
      attributes,
    }),
  );
  const keyBy = (attribute: string): readonly string[] | undefined => {
    const marked = new RegExp(`@${attribute}\\b`);
    const field = fields.find(
      ({ attributes, isOptional }) => !isOptional && marked.test(attributes),
    );
    return field ? [field.name] : namesAfter(`@@${attribute}\\s*\\([^[]*`, body);
  };
  return {
    storedName: textOf('@@map', body) ?? model,
    schema: textOf('@@schema', body),
    fields: fields.filter(({ attributes }) => !/@ignore\b/.test(attributes)),
    key: keyBy('id') ?? keyBy('unique') ?? [],
  };
}

/** The names in the list that follows a pattern, as in `fields: [a, b(sort: Desc)]`. */
export function namesAfter(pattern: string, text: string): string[] | undefined {
  const list = new RegExp(`${pattern}\\s*\\[([^\\]]*)\\]`).exec(text)?.[1];
  return list?.replace(/\(.*?\)/g, '').match(/[^\s,]+/g) ?? undefined;
}

/** Tells apart two relations between the same models. */
export function relationName({ attributes }: Field): string | undefined {
  return /@relation\s*\((?:\s*|[^)]*\bname\s*:\s*)("\d+")/.exec(attributes)?.[1];
}
