/** What the directives of a schema mean, as plain data. The wrappers and the audit both read it. */
export interface Plan {
  /** Every object type. */
  readonly types: ReadonlyMap<string, TypePlan>;
  /** Every field of an object type, by coordinate. */
  readonly fields: ReadonlyMap<string, FieldPlan>;
  /** The input object types and enums that are built or hold something guarded, at any depth. */
  readonly inputs: ReadonlyMap<string, InputTypePlan>;
  /** Checks that depend on both a field and an input are made on first use: there are too many pairs. */
  readonly check: (action: string, subject: string, attribute?: string | null) => Check;
  readonly rowNames: (typeName: string | undefined) => RowNames;
  /** The keys of a subject that a build among these inputs could take. */
  readonly keysAmong: (values: readonly InputValuePlan[], subject: string) => readonly LoadPlan[];
}

/** A question for the ability. Within one plan, equal checks are the same object. */
export interface Check {
  readonly action: string;
  readonly subject: string;
  readonly attribute: string | undefined;
}

export type Operation = 'query' | 'mutation' | 'subscription';

export interface TypePlan {
  readonly name: string;
  /** Each object of the type must pass all of these. */
  readonly checks: readonly Check[];
  /** Those of `checks` whose attribute rules the type's fields obey. */
  readonly attributeChecks: readonly Check[];
  /** What an object of the type is, to the ability. */
  readonly subjects: readonly string[];
  readonly isPublic: boolean;
}

export interface FieldPlan {
  readonly coordinate: string;
  /** Set on root fields. */
  readonly operation: Operation | undefined;
  readonly isPublic: boolean;
  /** Checks on the parent, which has already passed `given` on its way here. */
  readonly attributeRules: readonly AttributeRule[];
  readonly requirements: readonly Requirement[];
  readonly input: InputPlan | undefined;
  /** Set where the field returns objects. */
  readonly result: ResultPlan | undefined;
  /** Set on every field of a connection or an edge. `link` fields lead to the nodes. */
  readonly inConnection: 'link' | 'other' | undefined;
  /** The field resolves to whether these hold. */
  readonly hint: readonly Requirement[] | undefined;
}

export interface AttributeRule {
  readonly check: Check;
  readonly given: Check;
}

/** A check that must pass before the resolver runs. */
export interface Requirement {
  readonly check: Check;
  readonly kind: 'field' | 'argument' | 'mutation' | 'subscription';
  /** The record: the parent, the arguments, what the field loads, or none but the subject. */
  readonly on: 'parent' | 'arguments' | 'loaded' | 'subject';
  /** The field returns the subject, so the check is made on its results. */
  readonly filtersResult: boolean;
  readonly isManual: boolean;
}

export interface ResultPlan {
  readonly objects: ObjectsPlan;
  /** For the field's value, then for each level of list items. */
  readonly nonNull: readonly boolean[];
  /** Set where the objects are connections or their edges: what those lead to. */
  readonly nodes: ObjectsPlan | undefined;
  readonly shape: 'objects' | 'connection' | 'edges';
  readonly keepsPositions: boolean;
}

/** The checks on the objects that are returned as one named type. */
export interface ObjectsPlan {
  readonly typeName: string;
  readonly isAbstract: boolean;
  /** By concrete type; one with no checks is left out. */
  readonly checks: ReadonlyMap<string, readonly Check[]>;
  /** The checks that every concrete type has. */
  readonly sharedChecks: readonly Check[];
  /** The names that fit every one of the objects. */
  readonly subjects: readonly string[];
}

/** The field for which a directive is being read. */
export interface Site {
  readonly coordinate: string;
  readonly operation: Operation | undefined;
  readonly parent: TypePlan;
  readonly filterableSubjects: readonly string[];
}

/** A field's arguments, or an input object's fields. */
export interface InputObjectPlan {
  /** Those that are guarded, load or build, or lead to something that does. */
  readonly fields: readonly InputValuePlan[];
  /** All of them, where a record is built from them or beside them; otherwise none. */
  readonly parts: readonly Part[];
}

export interface InputPlan extends InputObjectPlan {
  /** Those of the field's own directives. */
  readonly load: LoadPlan | undefined;
  readonly build: BuildPlan | undefined;
  readonly site: Site;
  /** The subject of the record on which an input with no subject is checked, if the field loads one. */
  readonly loaded: string | undefined;
}

/** The fields of a type, in lower case and without underscores. */
export interface RowNames {
  readonly columns: readonly string[];
  readonly relations: readonly string[];
}

export interface InputTypePlan extends InputObjectPlan {
  readonly enumValues: readonly (Usable & { readonly value: unknown })[];
}

/** An argument, input field or enum value, with what using it demands on whichever field. */
export interface Usable {
  readonly coordinate: string;
  readonly name: string;
  readonly guards: readonly Guard[];
}

export interface Guard {
  readonly action: string;
  readonly subject?: string | undefined;
  readonly attribute?: string | null | undefined;
  readonly manual?: boolean | undefined;
}

/** An argument or an input field. */
export interface InputValuePlan extends Usable {
  readonly typeName: string;
  readonly listDepth: number;
  readonly isNonNull: boolean;
  /** As a resolver would get it; `undefined` if there is none. */
  readonly defaultValue: unknown;
  readonly load: LoadPlan | undefined;
  readonly build: BuildPlan | undefined;
  /** The keys within it are its own, or each of its items' own: no build outside takes them. */
  readonly ownsKeys: boolean;
  /** It chooses or orders records. */
  readonly isFilter: boolean;
  /** What lies within it may be about other records than what lies beside it. */
  readonly isDetour: boolean;
}

/** An argument or an input field, as a part of a write. */
export interface Part {
  readonly coordinate: string;
  readonly name: string;
  /** The property that it sets; `null` for none. */
  readonly property: string | null;
  readonly defaultValue: unknown;
  readonly holds: 'build' | 'object' | 'id' | 'value';
}

export interface LoadPlan {
  readonly coordinate: string;
  readonly subject: string;
  /** `undefined` on a field, where the `keys` option names the properties. */
  readonly by: string | undefined;
  readonly as: string;
  readonly isList: boolean;
  /** A record that fails these is not found. */
  readonly objects: ObjectsPlan;
  /** The directive's own, by concrete type. Empty if it has no action. */
  readonly checks: ReadonlyMap<string, readonly Check[]>;
}

export interface BuildPlan {
  readonly coordinate: string;
  readonly subject: string;
  /** `undefined` on a field, whose arguments are the input. */
  readonly typeName: string | undefined;
  readonly isList: boolean;
  readonly as: string;
  /** The name where its key is a list. */
  readonly asList: string;
  /** What it asks where it changes a loaded record. Empty if it only creates. */
  readonly toUpdate: readonly Check[];
  /** What it asks where it makes a new record. Empty if it only updates. */
  readonly toCreate: readonly Check[];
}
