import { refuseQuery } from '../filter/queries.js';
import type { Dialect } from './writer.js';

/** Each matches a parenthesis, or else a string, a quoted name or a comment. */
const TOKENS: Record<Dialect, RegExp> = {
  postgres:
    /[()]|\be'(?:\\[^]|''|[^'\\])*'|'[^']*'|"[^"]*"|(?<!\w)(\$\w*\$)[^]*?\1|--.*|\/\*[^]*?\*\//gi,
  mysql:
    /[()]|'(?:\\[^]|[^'\\])*'|"(?:\\[^]|[^"\\])*"|`[^`]*`|(?:#|--(?=\s)).*|\/\*(?!M?!)[^]*?\*\//g,
  sqlite: /[()]|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*]|--.*|\/\*[^]*?\*\//g,
};

/** `a) or (b` is no SQL by itself, but would be once in parentheses beside the rules, and escape them. */
export function assertEnclosable(table: string, dialect: Dialect, where: string): void {
  if (!where.includes(')')) return;
  let depth = 0;
  for (const [token] of where.matchAll(TOKENS[dialect])) {
    if (token === '(') depth++;
    if (token === ')' && --depth < 0) {
      refuseQuery(table, 'its where closes a parenthesis that it did not open');
    }
  }
}
