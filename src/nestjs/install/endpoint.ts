import type { GraphQLSchema } from 'graphql';
import type { CanCanOptions } from '../../guard/request/options.js';
import { watchHandlers, type Handler } from '../calls/handlers.js';
import type { Checks } from '../metadata/checks.js';
import { guardSchema } from './guard-schema.js';
import { unsupported, type Hooks } from './hooks.js';
import { watchTypeClasses, type TypeClasses } from './type-classes.js';
import { watchFiles, withDefinitions } from './type-defs.js';

/** One `GraphQLModule`. Making one hooks into it, to guard the schema that it goes on to generate. */
export class Endpoint {
  readonly handlers: readonly Handler[];
  readonly classes: TypeClasses;
  /** Set once the schema has been generated. An open one has nothing to guard. */
  state: 'guarded' | 'open' | undefined;

  constructor(
    private readonly hooks: Hooks,
    options: CanCanOptions,
    checks: Checks,
  ) {
    const handlers = (this.handlers = watchHandlers(hooks.explorer));
    const classes = (this.classes = watchTypeClasses(hooks));
    const files = watchFiles(hooks);
    const generateSchema = hooks.driver.generateSchema.bind(hooks.driver);

    hooks.driver.generateSchema = (given) => {
      // Drivers take what `transformSchema` returns for final, so the guard is its last step.
      const transformSchema = async (made: GraphQLSchema): Promise<GraphQLSchema> => {
        if (given.autoSchemaFile && !classes.isGenerated) {
          // This call is for the file that Nest writes. The one for the server comes next.
          if (given.transformAutoSchemaFile) return given.transformSchema?.(made) ?? made;
          unsupported('the classes of a code-first schema');
        }
        const source = { given, handlers, files, classes: classes.byName };
        const { schema, isOpen } = await guardSchema(made, source, options, checks);
        this.state = isOpen ? 'open' : 'guarded';
        return schema;
      };
      const typeDefs = withDefinitions(given.typeDefs);
      return generateSchema({ ...given, typeDefs, transformSchema });
    };
  }

  /** What the server executes. */
  get schema(): GraphQLSchema {
    return this.hooks.driver.instance?.graphql?.schema ?? this.hooks.host.schema;
  }
}
