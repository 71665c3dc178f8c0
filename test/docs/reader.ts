import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { run } from '../../src/cli/run.js';
import { root } from './pages.js';

/** Follows a page as its reader would, in an empty folder that can find the project's packages. */
export function newReader() {
  const parent = join(root, 'test/docs/extracted');
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, 'reader-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const pathOf = (name) => join(folder, name);

  /** Saves each block that begins with a file's name, and applies each diff. */
  function write(text) {
    for (const [, language, name, code] of text.matchAll(
      /^```(\w+)\n(?:\/\/|#) (\S+)\n(.*?)^```$/gms,
    )) {
      const file = pathOf(name);
      writeFileSync(file, language === 'diff' ? patch(readFileSync(file, 'utf8'), code) : code);
    }
  }

  /** Runs each audit, and expects the exit code that its comment gives. */
  async function audit(text) {
    const outputs = [];
    for (const [, command, exitCode = 0] of text.matchAll(
      /^npx graphql-cancan (.*?)(?: +# exits (\d))?$/gm,
    )) {
      const outcome = await run(
        command.split(' ').map((word) => (word.includes('.') ? pathOf(word) : word)),
      );
      const stderr = /--output/.test(command) && exitCode === '1' ? /^Failed: /m : /^$/;
      expect(outcome, command).toMatchObject({
        exitCode: Number(exitCode),
        stderr: expect.stringMatching(stderr),
      });
      outputs.push(outcome.stdout);
    }
    return outputs;
  }

  return { folder, pathOf, write, audit };
}

function patch(text, diff) {
  const [, before, after] = /^-(.*)\n\+(.*)\n$/.exec(diff);
  expect(text).toContain(before);
  return text.replace(before, after);
}
