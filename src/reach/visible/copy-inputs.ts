import {
  getNullableType,
  GraphQLEnumType,
  GraphQLInputObjectType,
  type GraphQLArgumentConfig,
  type GraphQLInputType,
} from 'graphql';
import { defaultOf, type InputValue } from '../../plan/input-value.js';
import type { Copying } from './copying.js';
import { printableDefault } from './defaults.js';

type InputConfig = Omit<GraphQLArgumentConfig, 'astNode'>;

/** The shown ones of a field's or a directive's arguments, or of an input type's fields. */
export function copyInputs<Config extends InputConfig>(
  { shown, loosened, copyOf }: Copying,
  inputs: readonly InputValue[],
  configs: Readonly<Record<string, Config>> = {},
): Record<string, Config> {
  const copies: Record<string, Config> = {};
  for (const input of inputs) {
    const config = configs[input.name];
    if (!config || !shown.parts.has(input)) continue;
    const type: GraphQLInputType = loosened.has(input) ? getNullableType(input.type) : input.type;
    const printable = printableDefault(shown, input);
    // graphql 17 has the default as it was written in `default`.
    const defaults = printable !== 'all' && {
      default: undefined,
      defaultValue: printable === 'some' ? defaultOf(input) : undefined,
    };
    copies[input.name] = { ...config, ...defaults, type: copyOf(type) };
  }
  return copies;
}

export function copyInputType(
  copying: Copying,
  type: GraphQLInputObjectType,
): GraphQLInputObjectType {
  const config = type.toConfig();
  return new GraphQLInputObjectType({
    ...config,
    fields() {
      const fields = copyInputs(copying, Object.values(type.getFields()), config.fields);
      return Object.keys(fields).length > 0 ? fields : copying.placeholder;
    },
  });
}

export function copyEnum({ shown }: Copying, type: GraphQLEnumType): GraphQLEnumType {
  const names = new Set(
    type
      .getValues()
      .filter((each) => shown.parts.has(each))
      .map(({ name }) => name),
  );
  if (names.size === type.getValues().length) return type;
  const config = type.toConfig();
  const values = Object.entries(config.values).filter(([name]) => names.has(name));
  return new GraphQLEnumType({ ...config, values: Object.fromEntries(values) });
}
