import { readName, readNames } from '../ability/rule.js';
import type { PlanOptions } from '../plan/plan-schema.js';
import { readKnownKeys, readObject } from '../support/read.js';
import { isObject } from '../support/values.js';

/**
 * The `config` that the plugin reads. It shares the outer keys with the other plugins.
 *
 * @example
 * const config: CodegenConfig = { canCan: { actions: ['export'] } };
 */
export interface CodegenConfig {
  /** Each GraphQL type's record type, as for `typescript-resolvers`. */
  readonly mappers?: Readonly<Record<string, string>>;
  /** As for `typescript-resolvers`. The values of these enums are not typed. */
  readonly enumValues?: unknown;
  readonly canCan?: {
    /** Actions that no directive names: aliases, and those checked outside the schema. */
    readonly actions?: readonly string[];
    /** By subject, attributes that no directive names. */
    readonly attributes?: Readonly<Record<string, readonly string[]>>;
    /** By subject, its record type. It wins over `mappers`, and can add a subject. */
    readonly records?: Readonly<Record<string, string>>;
    /** As given to `applyCanCan`. */
    readonly defaultAction?: string;
    /** As given to `applyCanCan`. */
    readonly directiveName?: string;
  };
}

export interface Settings extends PlanOptions {
  readonly actions: readonly string[];
  readonly attributes: ReadonlyMap<string, readonly string[]>;
  readonly records: ReadonlyMap<string, string>;
  readonly mappers: ReadonlyMap<string, string>;
  /** Whether resolvers get other values for this enum than the schema shows. */
  readonly isMappedEnum: (name: string) => boolean;
}

const OPTIONS = ['actions', 'attributes', 'records', 'defaultAction', 'directiveName'];

export function readConfig({ canCan = {}, mappers, enumValues }: CodegenConfig): Settings {
  const own = readKnownKeys(canCan, 'canCan', OPTIONS);
  const optional = <T>(key: string, read: (value: unknown, place: string) => T): T | undefined =>
    own[key] === undefined ? undefined : read(own[key], `canCan.${key}`);
  return {
    actions: optional('actions', readNames) ?? [],
    attributes: readMap(own.attributes, 'canCan.attributes', readNames),
    records: readMap(own.records, 'canCan.records', readName),
    mappers: readMap(mappers, 'mappers', readName),
    defaultAction: optional('defaultAction', readName),
    directiveName: optional('directiveName', readName),
    isMappedEnum: (name) => (isObject(enumValues) ? Object.hasOwn(enumValues, name) : !!enumValues),
  };
}

function readMap<T>(
  value: unknown = {},
  place: string,
  read: (value: unknown, place: string) => T,
): Map<string, T> {
  const entries = Object.entries(readObject(value, place));
  return new Map(entries.map(([key, each]) => [key, read(each, `${place}.${key}`)]));
}
