/** What the directives of a schema mean, as plain data. The wrappers and the audit both read it. */
export interface Plan {
  /** Every object type. */
  readonly types: ReadonlyMap<string, TypePlan>;
  /** Every field of an object type, by coordinate. */
  readonly fields: ReadonlyMap<string, FieldPlan>;
  /** The input object types and enums that hold something guarded, at any depth. */
  readonly inputs: ReadonlyMap<string, InputTypePlan>;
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

export interface InputPlan {
  /** The arguments that are guarded or lead to something that is. */
  readonly arguments: readonly InputValuePlan[];
  /** What using an argument, input field or enum value demands of this field, by coordinate. */
  readonly requirements: ReadonlyMap<string, readonly Requirement[]>;
  /** Every load that the arguments can reach. */
  readonly loads: readonly LoadPlan[];
  readonly builds: readonly BuildPlan[];
}

export interface InputTypePlan {
  readonly fields: readonly InputValuePlan[];
  readonly enumValues: readonly { readonly coordinate: string; readonly value: unknown }[];
}

/** An argument or an input field. */
export interface InputValuePlan {
  readonly coordinate: string;
  readonly name: string;
  readonly typeName: string;
  readonly listDepth: number;
  readonly isNonNull: boolean;
  /** As a resolver would get it; `undefined` if there is none. */
  readonly defaultValue: unknown;
  readonly load: LoadPlan | undefined;
}

export interface LoadPlan {
  readonly coordinate: string;
  readonly subject: string;
  readonly by: string;
  readonly as: string;
  readonly isList: boolean;
  /** A record that fails these is not found. */
  readonly objects: ObjectsPlan;
  /** The directive's own, by concrete type. Empty if it has no action. */
  readonly checks: ReadonlyMap<string, readonly Check[]>;
}

export interface BuildPlan {
  readonly argument: string;
  readonly subject: string;
  readonly as: string;
  readonly isCreate: boolean;
  readonly checks: readonly Check[];
  /** The input's fields, except the key that loads the record. */
  readonly attributes: readonly {
    readonly name: string;
    readonly defaultValue: unknown;
    readonly checks: readonly Check[];
  }[];
}
