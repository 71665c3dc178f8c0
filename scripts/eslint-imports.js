// An ESLint rule: imports run one way, down a list of layers, and never in a circle. Types count.
import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';

const root = join(import.meta.dirname, '../src');
const resolve = (file, specifier) => join(dirname(file), specifier.replace(/\.js$/, '.ts'));
const nameOf = (file) => relative(root, file).replaceAll('\\', '/');

function importsOf(file) {
  const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
  return importedFiles
    .filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => resolve(file, fileName));
}

/** The files on a way from `from` to `to`, if there is one. */
function route(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = route(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

export const importDirection = (layers) => ({
  create({ filename, report }) {
    const layerOf = (file) =>
      layers.findIndex((folders) => folders.some((folder) => nameOf(file).startsWith(folder)));
    const seen = new Set();
    return {
      Program(node) {
        if (layerOf(filename) < 0) report({ node, message: 'This file is in no layer.' });
      },
      'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration'(node) {
        if (!node.source?.value?.startsWith('.')) return;
        const target = resolve(filename, node.source.value);
        if (layerOf(target) < layerOf(filename))
          report({ node, message: `${nameOf(target)} is in a layer above this file's.` });
        // Only files of one layer can be in a circle without breaking the direction.
        const circle = layerOf(target) === layerOf(filename) && route(target, filename, seen);
        if (circle) report({ node, message: `A circle: ${circle.map(nameOf).join(' > ')}.` });
      },
    };
  },
});
