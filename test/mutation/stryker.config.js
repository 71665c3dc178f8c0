// Paths are from the repository's root, where `npm run mutate` runs.
export default {
  testRunner: 'resident-vitest',
  plugins: [import.meta.resolve('./runner.js')],
  mutate: ['src/{ability,plan,guard}/**/*.ts'],
  ignorePatterns: ['bench', 'dist', 'docs', 'test/integration'],
  // Its rewriting of tsconfig.json would need a TypeScript of its own, and no path here needs it.
  tsconfigFile: 'none',
  concurrency: '100%',
  timeoutMS: 45_000,
  // A worker keeps what each run of a test file leaves, and slows down as its heap fills.
  maxTestRunnerReuse: 200 * Number(process.env.SAMPLE ?? 1),
  reporters: ['progress-append-only', 'clear-text', 'html', 'json'],
  clearTextReporter: { reportTests: false, reportMutants: false },
  // In a sample the total is too low, since it still counts every mutant that no test reaches.
  thresholds: { high: 95, low: 90, break: process.env.SAMPLE ? null : 90 },
};
