import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../../plan/message-of.js';
import { isObject, type Fields } from '../../support/values.js';

export function isModule(file: string): boolean {
  return /\.[cm]?[jt]s$/.test(file);
}

/** The exports of an ES or CommonJS module. */
export async function importModule(file: string): Promise<Fields> {
  if (!existsSync(file)) throw new Error(`There is no file ${file}.`);
  try {
    const exports = (await import(pathToFileURL(file).href)) as Fields;
    // Node puts the exports of a module that was compiled to CommonJS under `default`.
    return isObject(exports.default) && exports.default.__esModule ? exports.default : exports;
  } catch (cause) {
    const isFromNode = isObject(cause) && String(cause.code).startsWith('ERR_');
    const advice =
      isFromNode && file.endsWith('ts')
        ? '\nFor TypeScript, install tsx and set NODE_OPTIONS="--import tsx".'
        : '';
    throw new Error(`Cannot load ${file}: ${messageOf(cause)}${advice}`, { cause });
  }
}

/** The export of that name, or else the default one. CommonJS may hold the first in the second. */
export function exportOf(exports: Fields, name: string): unknown {
  const fallback = exports.default;
  return exports[name] ?? (isObject(fallback) ? fallback[name] : undefined) ?? fallback;
}
