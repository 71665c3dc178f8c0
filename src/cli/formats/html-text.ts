import type { Cell } from '../report.js';
import { printable } from './printable.js';

const MARKS = { always: '✓', conditional: '◐', never: '✕' };

export function mark(access: Cell['access']): string {
  return `<span class="mark" aria-hidden="true">${MARKS[access]}</span>`;
}

export function code(name: string): string {
  return `<code>${escape(name).replace('(', '<wbr>(')}</code>`;
}

export function escape(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
