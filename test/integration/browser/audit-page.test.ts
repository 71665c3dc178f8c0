import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { marked } from 'marked';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { MARKUP } from './abilities.js';
import { audit, auditExample, launch } from './support.js';

const here = 'test/integration/browser';
const report = (format) => audit(`${here}/schema.graphql`, `${here}/abilities.js`, format);

let browser;
let html;
beforeAll(async () => {
  html = report('html');
  browser = await launch();
});
afterAll(() => browser?.close());

/** Opens a page that must log nothing, throw nothing and request nothing. */
async function open(content, options) {
  const page = await browser.newPage({ offline: true, ...options });
  const events = [];
  page.on('console', (message) => events.push(message.text()));
  page.on('pageerror', (error) => events.push(error.message));
  page.on('request', (request) => events.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(events).toEqual([]);
  });
  await page.setContent(content);
  return page;
}

const matrixOf = (page) => page.getByRole('region', { name: 'Access' });
const shownRows = (page) => matrixOf(page).getByRole('rowheader').locator('code').allTextContents();

it('gives each answer a word and a mark, under row and column headers', async () => {
  const matrix = matrixOf(await open(html));
  expect(await matrix.getByRole('columnheader').allTextContents()).toEqual([
    'Element',
    'guest',
    MARKUP,
  ]);
  expect((await matrix.getByRole('cell').allTextContents()).slice(0, 3)).toEqual([
    '◐if published is true',
    '✓always',
    '✕never',
  ]);
});

it('is searched, cleared and unfolded from the keyboard', async () => {
  const page = await open(html);
  const folded = ['Post', 'Post.email', 'Post.revenue', 'Query.posts'];
  expect(await shownRows(page)).toEqual(folded);

  await page.keyboard.type('/TITLE field published');
  expect(await shownRows(page)).toEqual(['Post.title']);
  expect(await page.getByRole('status').textContent()).toMatch(/^1 of \d+ rows$/);
  await page.keyboard.type('/');
  expect(await page.getByRole('table').count()).toBe(0);

  await page.keyboard.press('Escape');
  expect(await shownRows(page)).toEqual(folded);

  await page.keyboard.press('Tab');
  await page.keyboard.press('Space');
  expect(await shownRows(page)).toEqual(folded.toSpliced(3, 0, 'Post.title'));
});

it('scrolls only its tables on a narrow screen, from the keyboard too', async () => {
  const page = await open(auditExample('html'), { viewport: { width: 375, height: 700 } });
  expect(await page.locator('html').evaluate((root) => root.scrollWidth)).toBe(375);
  await matrixOf(page).focus();
  await page.keyboard.press('ArrowRight');
  await expect
    .poll(() => matrixOf(page).evaluate((region) => region.scrollLeft), { timeout: 30_000 })
    .toBeGreaterThan(0);
});

it('shows every row without scripts', async () => {
  const page = await open(html, { javaScriptEnabled: false });
  expect(await shownRows(page)).toContain('Post.title');
  expect(await page.getByRole('searchbox').count()).toBe(0);
});

it.each(['light', 'dark'])(
  'has a contrast of at least 4.5 in the %s scheme',
  async (colorScheme) => {
    const page = await open(html, { colorScheme });
    const pairs = await page.locator('th, #access td').evaluateAll((cells) =>
      cells.map((cell) => {
        const { color, backgroundColor } = getComputedStyle(cell);
        return [color, backgroundColor];
      }),
    );
    const luminance = (colour) =>
      colour
        .match(/\d+/g)
        .map((channel) => channel / 255)
        .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4))
        .reduce((sum, value, index) => sum + value * [0.2126, 0.7152, 0.0722][index], 0.05);
    const contrasts = pairs
      .map((pair) => pair.map(luminance))
      .map(([a, b]) => Math.max(a / b, b / a));
    expect(contrasts.length).toBeGreaterThan(0);
    expect(Math.min(...contrasts)).toBeGreaterThanOrEqual(4.5);
  },
);

it.each([
  ['html', () => html, `◐if ${MARKUP} is not 1 ${MARKUP}`],
  ['markdown', () => marked.parse(report('markdown')), `if ${MARKUP} is not 1 — ${MARKUP}`],
])('keeps names, conditions and reasons as text in %s', async (_, content, cell) => {
  const page = await open(content());
  const texts = await page.locator('th, td').allTextContents();
  expect(texts).toEqual(expect.arrayContaining([MARKUP, cell, '<u>audit</u> Post.revenue']));
  expect(await page.locator('table :is(a, b, u, del, script)').count()).toBe(0);
});

describe('with a baseline', () => {
  const compared = {};
  beforeAll(() => {
    const folder = mkdtempSync(join(tmpdir(), 'cancan-page-'));
    const [schema, file] = [`${here}/schema.graphql`, join(folder, 'baseline.json')];
    audit(schema, `${here}/earlier-abilities.js`, 'json', '--output', file);
    for (const format of ['html', 'markdown'])
      compared[format] = audit(schema, `${here}/abilities.js`, format, '--baseline', file);
    rmSync(folder, { recursive: true });
  });

  it('marks what changed, and can show only that', async () => {
    const page = await open(compared.html);
    expect(await matrixOf(page).locator('.change').allTextContents()).toEqual([
      'narrower',
      'wider',
    ]);
    expect(await shownRows(page)).toContain('Query.posts');

    await page.getByLabel('Show only what changed').check();
    expect(await shownRows(page)).toEqual(['Post.email']);
    const titles = ['Wider', 'Narrower', 'Access'];
    expect(await page.getByRole('heading', { level: 2 }).allTextContents()).toEqual(titles);
    expect(await page.getByRole('link').allTextContents()).toEqual(titles);
  });

  it.each([
    ['html', () => compared.html],
    ['markdown', () => marked.parse(compared.markdown)],
  ])('keeps roles and records as text in %s', async (_, content) => {
    const page = await open(content());
    expect(await page.locator('th, td').allTextContents()).toContain(
      `${MARKUP} can now read Post.email, such as ${inspect({ [MARKUP]: 2 }, { breakLength: Infinity })}.`,
    );
    expect(await page.locator('table :is(a, b, u, del, script)').count()).toBe(0);
  });
});
