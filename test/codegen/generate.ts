import { generate as runCodegen } from '@graphql-codegen/cli';
import { canCanTypeDefs } from 'graphql-cancan';
import * as cancan from 'graphql-cancan/codegen';

/** What GraphQL Code Generator writes with the plugin. It loads and merges the schemas itself. */
export async function generate(sdl, config = {}, schema = [canCanTypeDefs, sdl]) {
  const [{ content }] = await runCodegen(
    {
      schema,
      config,
      silent: true,
      pluginLoader: () => cancan,
      generates: { 'vocabulary.ts': { plugins: ['graphql-cancan/codegen'] } },
    },
    false,
  );
  return content;
}
