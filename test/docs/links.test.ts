import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { pages, read, root } from './pages.js';

const prose = (page) => read(page).replace(/^```.*?^```$/gms, '');

const anchorsIn = (page) =>
  [...prose(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const linksIn = (page) =>
  [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));

it.each(pages)('%s has no broken link', (page) => {
  const broken = linksIn(page).filter(
    ({ target, anchor }) =>
      !existsSync(join(root, target)) || (anchor && !anchorsIn(target).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

it('the README leads to every page', () => {
  const linked = ['README.md', ...linksIn('README.md').map(({ target }) => target)];
  expect(pages.filter((page) => !linked.includes(join(page)))).toEqual([]);
});
