// Runs the named benchmarks, or all that need no database server, each in a process of its own.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';

const BENCHMARKS = {
  requests: ['requests.js', 'graphql-js'],
  jit: ['requests.js', 'graphql-jit'],
  abilities: ['abilities.js'],
  'start-up': ['start-up.js'],
  scaling: ['scaling.js'],
  audit: ['audit.js'],
  'visible-schema': ['--expose-gc', 'visible-schema.js'],
  http: ['http.js'],
  nestjs: ['nestjs.js'],
  database: ['--expose-gc', 'database.js'],
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(
    `There is no benchmark "${unknown}". Choose from ${Object.keys(BENCHMARKS).join(', ')}.`,
  );
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of asked.length > 0
  ? asked
  : Object.keys(BENCHMARKS).filter((each) => each !== 'database')) {
  execFileSync(process.execPath, BENCHMARKS[name], {
    stdio: 'inherit',
    env: { ...process.env, NODE_ENV: 'production' },
  });
}
