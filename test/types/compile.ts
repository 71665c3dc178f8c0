import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const PRELUDE = `
  import { createAbility, defineAbility, type Ability } from 'graphql-cancan/ability';
  import { blog, plain, post, rules, untyped, user } from './blog.js';
  import type { Blog, Comment, Post, User } from './blog.js';
  const { can, cannot, alias } = rules;
`;

/** Compiles each snippet as its own module, with the project's settings, and gives its errors. */
export function compile(snippets) {
  const { config } = ts.readConfigFile(here('../../tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, here('../..'));
  const paths = new Map(snippets.map((code, index) => [code, here(`snippet-${index}.ts`)]));
  const files = new Map([...paths].map(([code, path]) => [ts.sys.resolvePath(path), code]));
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => {
    const code = files.get(ts.sys.resolvePath(path));
    return code === undefined ? ts.sys.readFile(path) : PRELUDE + code;
  };
  const program = ts.createProgram([...paths.values()], options, host);

  return (code) => {
    const file = program.getSourceFile(paths.get(code));
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'),
    );
  };
}
