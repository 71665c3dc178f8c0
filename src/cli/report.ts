/** What an audit found, in a stable order. `--format json` prints it as it is. */
export interface AuditReport {
  readonly version: 1;
  /** No directive is misused and nothing is unguarded; with a baseline, newly so, or wider. */
  readonly passed: boolean;
  readonly problems: readonly Finding[];
  readonly coverage: readonly Coverage[];
  readonly warnings: readonly Warning[];
  readonly waivers: readonly Waiver[];
  /** Left out without abilities, and where a misused directive keeps the schema from starting. */
  readonly matrix: Matrix | undefined;
  readonly meanings: Meanings | undefined;
  /** Left out without a baseline. */
  readonly changes?: readonly Change[];
}

export interface Location {
  readonly file: string;
  /** Unknown for a schema that was built in code. */
  readonly line?: number;
}

export interface Finding {
  /** Missing where the finding is about an ability. */
  readonly coordinate?: string;
  readonly location?: Location | undefined;
  readonly message: string;
}

export interface Coverage extends Finding {
  readonly coordinate: string;
  readonly status: 'guarded' | 'public' | 'unguarded';
}

export interface Warning extends Finding {
  /** Set with a baseline. */
  readonly isNew?: boolean;
  readonly code:
    | 'non-null'
    | 'manual'
    | 'unconditional-only'
    | 'unchecked-input'
    | 'unbuilt-input'
    | 'optional-build'
    | 'create-takes-key'
    | 'create-not-read-again'
    | 'create-forwarded'
    | 'merged-values'
    | 'hidden-key'
    | 'report-only'
    | 'guarded-default'
    | 'unguarded-cannot'
    | 'shadowed'
    | 'never-granted'
    | 'never-asked';
}

/** Something that weakens checks, and that no cell of the matrix shows in full. */
export interface Waiver {
  /** A coordinate, a subject or a role. */
  readonly name: string;
  readonly what: string;
  /** A digest of the value or the function that it turns on. Without one it always applies. */
  readonly how?: string | undefined;
  /** Roles and coordinates. Where it weakens only one of a coordinate's checks, that follows. */
  readonly weakens: readonly string[];
  /** The warning that tells of it, if one does. */
  readonly code?: Warning['code'];
}

export interface Matrix {
  readonly roles: readonly string[];
  readonly rows: readonly Row[];
}

export interface Row {
  readonly name: string;
  readonly kind: 'type' | 'field' | 'query' | 'mutation' | 'subscription' | 'argument';
  /** It says the same as the row of its type or, for an argument, of its field. */
  readonly isInherited: boolean;
  /** In the order of the roles. */
  readonly cells: readonly Cell[];
}

export interface Cell {
  readonly access: 'always' | 'conditional' | 'never';
  /** Where the access is conditional, what must all hold. `on` is empty for the row's own object. */
  readonly conditions: readonly { readonly on: string; readonly words: string }[];
  /** The reasons of the rules that may deny it, and what becomes of a mutation's result. */
  readonly notes: readonly string[];
}

/** What the matrix says in words, as trees that a later audit can compare. */
export interface Meanings {
  /** By the name of a row, a key of `demands` for each role. */
  readonly rows: Readonly<Record<string, readonly string[]>>;
  readonly demands: Readonly<Record<string, readonly StoredDemand[]>>;
  readonly conditions: Readonly<Record<string, unknown>>;
  /** What the schema has, to tell a new element from one that had no checks. */
  readonly elements: Readonly<Record<string, Readonly<Record<string, string>>>>;
  /** The roles whose records CASL's matcher judges. */
  readonly casl: readonly string[];
}

export interface StoredDemand {
  readonly on: string;
  readonly when: readonly string[];
  /** A key of `conditions`. */
  readonly condition: string;
}

export interface Change {
  readonly verdict: 'unguarded' | 'wider' | 'unproven' | 'narrower';
  /** A row's name, or a coordinate. */
  readonly name: string;
  /** Missing where it is a directive that changed, for everyone. */
  readonly role?: string;
  readonly message: string;
  /** The row of its type or field changed in just the same way. */
  readonly isInherited: boolean;
  readonly before?: Cell | undefined;
  readonly after?: Cell | undefined;
  /** A request on which the two differ. Values are written as in ability JSON. */
  readonly example?:
    | {
        readonly when: readonly string[];
        readonly records: readonly { readonly on: string; readonly record: unknown }[];
      }
    | undefined;
}
