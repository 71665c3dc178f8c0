#!/usr/bin/env node
import { run } from './run.js';

// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => undefined);
// Stands if a module of the user's never finishes loading.
process.exitCode = 2;

void run(process.argv.slice(2)).then(({ exitCode, stdout, stderr }) => {
  // The user's modules may hold connections open, so the process does not end by itself.
  process.stderr.write(stderr, () => process.stdout.write(stdout, () => process.exit(exitCode)));
});
