import { expect, test } from 'vitest';
import { compile } from '../types/compile.js';

const cases = ['vitest', 'expect'].flatMap((runner) =>
  [
    ["expect(blog).toBeAbleTo('read', 'Post', post)", undefined],
    ["expect(blog).not.toBeAbleTo('read', 'Post', post, 'title')", undefined],
    ["expect(blog).toAlwaysBeAbleTo('read', 'Post')", undefined],
    ["expect(plain).toBeAbleTo('anything', 'AtAll', { id: 1 })", undefined],
    ["expect({ can: () => true }).toBeAbleTo('anything', 'AtAll')", undefined],
    ["expect(blog).toBeAbleTo('raed', 'Post', post)", '"raed"'],
    ["expect(blog).toAlwaysBeAbleTo('read', 'Psot')", '"Psot"'],
    ["expect(blog).not.toBeAbleTo('read', 'Post', post, 'titel')", '"titel"'],
    ["expect(plain).not.toBeAbleTo('read', 'Post', undefined)", 'undefined'],
  ].map(([line, mistake]) => ({
    runner,
    line,
    mistake,
    code: `import { expect } from '${runner}';
      import { canCanMatchers } from 'graphql-cancan/testing';
      expect.extend(canCanMatchers);
      ${line};`,
  })),
);
const errorsOf = compile(cases.map(({ code }) => code));

test.each(cases)('$runner: $line', ({ code, mistake }) => {
  expect(errorsOf(code)).toEqual(mistake ? [expect.stringContaining(mistake)] : []);
});
