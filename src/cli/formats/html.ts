import { createHash } from 'node:crypto';
import type { AuditReport, Cell, Matrix, Row } from '../report.js';
import { SCRIPT } from './html-script.js';
import { STYLE } from './html-style.js';
import { placeOf, sectionsOf, summaryOf, type Section } from './outline.js';
import { printable } from './printable.js';

const MARKS = { always: '✓', conditional: '◐', never: '✕' };

/** One page that loads nothing, and may run no script but its own. */
export function toHtml(report: AuditReport): string {
  const { matrix, passed } = report;
  const sections = sectionsOf(report);
  const parts = [
    ...sections.filter(({ fails }) => fails).map(findingsPart),
    ...(matrix ? [matrixPart(matrix)] : []),
    ...sections.filter(({ fails }) => !fails).map(findingsPart),
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${hashOf(STYLE)}; script-src ${hashOf(SCRIPT)}">
<title>Authorization audit</title>
<style>${STYLE}</style>
</head>
<body>
<header>
<h1>Authorization audit</h1>
<p class="summary ${passed ? 'always' : 'never'}">${mark(passed ? 'always' : 'never')}${summaryOf(report)}</p>
<search hidden>
<label>Search <input id="search" type="search" placeholder="Press / and type a name or a condition" aria-keyshortcuts="/"></label>
${matrix ? '<label><input id="every-row" type="checkbox"> Show rows that repeat their type or field</label>' : ''}
<output id="count"></output>
</search>
<nav aria-label="Sections">${parts.map(({ title }) => `<a href="#${idOf(title)}">${title}</a>`).join(' ')}</nav>
</header>
<main>
${parts.map(render).join('\n')}
</main>
<script>${SCRIPT}</script>
</body>
</html>
`;
}

interface Part {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly string[];
}

function render({ title, columns, rows }: Part): string {
  const id = idOf(title);
  return `<section id="${id}">
<h2 id="${id}-title">${title}</h2>
<div class="scroll" tabindex="0" role="region" aria-labelledby="${id}-title"><table>
<thead><tr>${columns.map((name) => `<th scope="col">${escape(name)}</th>`).join('')}</tr></thead>
<tbody>
${rows.join('\n')}
</tbody>
</table></div>
</section>`;
}

function matrixPart({ roles, rows }: Matrix): Part {
  return { title: 'Access', columns: ['Element', ...roles], rows: rows.map(matrixRow) };
}

function matrixRow({ name, kind, isInherited, cells }: Row): string {
  const heading = `<th scope="row">${code(name)} <small>${kind}</small></th>`;
  return `<tr class="${kind}${isInherited ? ' inherited' : ''}">${heading}${cells.map(matrixCell).join('')}</tr>`;
}

function matrixCell({ access, conditions, notes }: Cell): string {
  const parts = conditions.map(
    ({ on, words }) => `${on && `<em>${escape(on)}:</em> `}${escape(words)}`,
  );
  const answer = access === 'conditional' ? `if ${parts.join('; <br>and ')}` : access;
  const remarks = notes.map((note) => ` <small>${escape(note)}</small>`).join('');
  return `<td class="${access}">${mark(access)}${answer}${remarks}</td>`;
}

function findingsPart({ title, findings }: Section): Part {
  const rows = findings.map(
    ({ coordinate, location, message }) =>
      `<tr><th scope="row">${coordinate ? code(coordinate) : 'Abilities'}</th><td>${escape(placeOf(location))}</td><td>${escape(message)}</td></tr>`,
  );
  return { title, columns: ['Element', 'Where', 'Detail'], rows };
}

function mark(access: Cell['access']): string {
  return `<span class="mark" aria-hidden="true">${MARKS[access]}</span>`;
}

function code(name: string): string {
  return `<code>${escape(name).replace('(', '<wbr>(')}</code>`;
}

function idOf(title: string): string {
  return title.toLowerCase().replaceAll(' ', '-');
}

function hashOf(source: string): string {
  return `'sha256-${createHash('sha256').update(source).digest('base64')}'`;
}

function escape(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
