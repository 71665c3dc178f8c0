/** What an audit found, in a stable order. `--format json` prints it as it is. */
export interface AuditReport {
  readonly version: 1;
  /** Nothing is unguarded and no directive is misused. */
  readonly passed: boolean;
  readonly problems: readonly Finding[];
  readonly coverage: readonly Coverage[];
  readonly warnings: readonly Warning[];
  /** Left out without abilities, and where a misused directive keeps the schema from starting. */
  readonly matrix: Matrix | undefined;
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
  readonly code:
    | 'non-null'
    | 'manual'
    | 'unconditional-only'
    | 'unchecked-input'
    | 'guarded-default'
    | 'never-granted'
    | 'never-asked';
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
