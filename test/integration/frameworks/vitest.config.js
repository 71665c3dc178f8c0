import ts from 'typescript';
import { configure } from '../servers/configure.js';

const compilerOptions = {
  target: 'ES2023',
  module: 'ESNext',
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};

// TypeGraphQL reads the types that only TypeScript's own compiler records.
const decorators = {
  name: 'decorators',
  enforce: 'pre',
  transform: (code, fileName) =>
    fileName.endsWith('.ts') && code.includes("from 'type-graphql'")
      ? ts.transpileModule(code, { fileName, compilerOptions }).outputText
      : undefined,
};

export default {
  ...configure(import.meta.url, 'index.js', { include: ['*.test.ts'] }),
  plugins: [decorators],
};
