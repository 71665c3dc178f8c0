import { createHash } from 'node:crypto';
import type { AuditReport } from '../report.js';
import { changesPart, findingsPart, matrixPart, type Part } from './html-parts.js';
import { SCRIPT } from './html-script.js';
import { STYLE } from './html-style.js';
import { escape, mark } from './html-text.js';
import { changeSectionsOf, sectionsOf, summaryOf } from './outline.js';

/** One page that loads nothing, and may run no script but its own. */
export function toHtml(report: AuditReport): string {
  const { matrix, passed, changes } = report;
  const sections = sectionsOf(report);
  const parts = [
    ...sections.filter(({ fails }) => fails).map(findingsPart),
    ...changeSectionsOf(report).map(changesPart),
    ...(matrix ? [matrixPart(matrix, changes ?? [])] : []),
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
${changes ? '<label><input id="only-changes" type="checkbox"> Show only what changed</label>' : ''}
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

function idOf(title: string): string {
  return title.toLowerCase().replaceAll(' ', '-');
}

function hashOf(source: string): string {
  return `'sha256-${createHash('sha256').update(source).digest('base64')}'`;
}
