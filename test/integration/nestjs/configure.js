import { createRequire } from 'node:module';
import { configure } from '../servers/configure.js';

/** The tests of this folder, with the packages of the folder at `url`. */
export function configureNest(url) {
  const ts = createRequire(url)('typescript');
  const compilerOptions = {
    target: 'ES2023',
    module: 'ESNext',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    sourceMap: true,
  };
  // Nest reads the types that only TypeScript's own compiler records.
  const decorators = {
    name: 'decorators',
    enforce: 'pre',
    transform(code, fileName) {
      if (!/integration\/nestjs\/[^/]+\.ts$/.test(fileName)) return undefined;
      const { outputText, sourceMapText } = ts.transpileModule(code, { fileName, compilerOptions });
      return { code: outputText, map: sourceMapText };
    },
  };
  const test = { dir: '../nestjs', include: ['*.test.ts'], isolate: false };
  return { ...configure(url, 'index.js', test), plugins: [decorators] };
}
