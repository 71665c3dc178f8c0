import {
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  type GraphQLEnumType,
  type GraphQLInputObjectType,
  type GraphQLInputType,
} from 'graphql';
import type { InputValue } from '../plan/input-value.js';
import type { Settings } from './config.js';
import { printBlock, printUnion } from './print.js';

const SCALARS = new Map([
  ['ID', 'string'],
  ['String', 'string'],
  ['Int', 'number'],
  ['Float', 'number'],
  ['Boolean', 'boolean'],
]);

/** Types a root field's arguments as the guard shows them to rules: absent ones are null. */
export class ArgumentTypes {
  readonly #settings: Settings;
  readonly #inputs = new Set<GraphQLInputObjectType>();

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  record(values: readonly InputValue[]): string {
    return printBlock(values.map(({ name, type }) => [name, this.#type(type)]));
  }

  /** The input types that the records so far refer to. They need names, since they can recurse. */
  declarations(): string[] {
    const printed: string[] = [];
    // Printing one may add others, which the loop then reaches.
    for (const input of this.#inputs) {
      printed.push(`interface ${nameOf(input)} ${this.record(Object.values(input.getFields()))}`);
    }
    return printed;
  }

  #type(type: GraphQLInputType): string {
    return isNonNullType(type) ? this.#present(type.ofType) : `${this.#present(type)} | null`;
  }

  #present(type: GraphQLInputType): string {
    if (isListType(type)) return `ReadonlyArray<${this.#type(type.ofType)}>`;
    if (isEnumType(type)) return this.#enum(type);
    if (!isInputObjectType(type)) return SCALARS.get(String(type)) ?? 'unknown';
    this.#inputs.add(type);
    return nameOf(type);
  }

  #enum(type: GraphQLEnumType): string {
    const values = type.getValues().map(({ value }): unknown => value);
    const areStrings = values.every((value) => typeof value === 'string');
    return areStrings && !this.#settings.isMappedEnum(type.name) ? printUnion(values) : 'unknown';
  }
}

function nameOf(input: GraphQLInputObjectType): string {
  return `CanCanInput_${input.name}`;
}
