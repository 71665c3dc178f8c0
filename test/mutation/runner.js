// Runs the tests for Stryker in one process that stays alive. Stryker's own Vitest runner starts a
// worker for each mutant, and reruns everything for code that runs while a file's schemas are built.
import { resolve } from 'node:path';
import { declareValuePlugin, PluginKind } from '@stryker-mutator/api/plugin';
import { toMutantRunResult } from '@stryker-mutator/api/test-runner';
import { getTests } from '@vitest/runner/utils';
import { startTests } from '@vitest/runner';
import { globSync } from 'tinyglobby';
import { createServer } from 'vite';

// Left out: those that touch nearly every line and take seconds each, or that inspect the code.
const FILES = [
  'test/{ability,plan,guard}/**/*.test.ts',
  '!test/guard/model/**',
  '!**/{conformance,properties,size,hidden-values,*-types}.test.ts',
];

const CONFIG = {
  root: process.cwd(),
  sequence: { hooks: 'stack' },
  // A timeout counts as a kill, so a busy machine must not cause one.
  testTimeout: 30_000,
  hookTimeout: 30_000,
  maxConcurrency: 1,
  tags: [],
  bail: 1,
};

// `SAMPLE=4` tries one mutant in four, at random. The rest end as errors, which count for nothing.
const SAMPLE = Number(process.env.SAMPLE ?? 1);

const stryker = (globalThis.__stryker__ ??= {});
const files = globSync(FILES).sort();
let modules, rejection, isStale;

async function init() {
  process.env.NODE_ENV = 'test';
  const { default: base } = await import(resolve('vitest.config.js'));
  process.on('unhandledRejection', (error) => (rejection = String(error)));
  const server = await createServer({
    configFile: false,
    resolve: { alias: base.resolve.alias.filter(({ find }) => !find.test('graphql')) },
    server: { middlewareMode: true, hmr: false, ws: false, watch: null },
    optimizeDeps: { noDiscovery: true },
  });
  modules = server.environments.ssr.runner;
  // `expect` and `vi` look for a worker's state.
  const { evaluatedModules } = modules;
  globalThis.__vitest_worker__ = { config: CONFIG, evaluatedModules, metaEnv: process.env };
  // Not on a mutant's time: a worker that timed out while it compiled would be restarted for ever.
  for (const file of files) await server.environments.ssr.transformRequest(resolve(file));
  await importSources();
}

/** Apart from any test, so that Stryker sees which code runs on import. */
async function importSources() {
  for (const source of globSync('src/{ability,plan,guard}/**/*.ts')) {
    await modules.import(resolve(source));
  }
}

/** A test's id is `file#index`. What runs outside any test belongs to `file`, which means all. */
async function runFile(file, wanted) {
  const ids = new Map();
  let hasFailed = false;
  const [task] = await startTests([resolve(file)], {
    config: CONFIG,
    async importFile(path) {
      stryker.currentTestId = file;
      const loaded = modules.evaluatedModules.getModuleById(path);
      if (loaded) modules.evaluatedModules.invalidateModule(loaded);
      await modules.import(path);
    },
    onCollected(tasks) {
      getTests(tasks).forEach((test, index) => ids.set(test, `${file}#${index}`));
    },
    onBeforeRunTask(test) {
      if (hasFailed || !wanted(ids.get(test))) test.mode = 'skip';
      else stryker.currentTestId = ids.get(test);
    },
    onAfterRunTask(test) {
      hasFailed ||= test.result?.state === 'fail';
      stryker.currentTestId = file;
    },
  });
  stryker.currentTestId = undefined;
  return [task, ...ids.keys()]
    .filter(({ result }) => result?.state === 'pass' || result?.state === 'fail')
    .map((each) => ({
      id: ids.get(each) ?? file,
      name: each.fullName,
      status: each.result.state === 'pass' ? 0 : 1,
      failureMessage: each.result.errors?.[0]?.message,
      timeSpentMs: (each.result.duration ?? 0) + (each.collectDuration ?? 0),
    }));
}

async function run(testIds = files) {
  const wanted = new Set(testIds);
  const wantedFiles = new Set(testIds.map((id) => id.split('#')[0]));
  const tests = [];
  rejection = undefined;
  for (const file of files.filter((each) => wantedFiles.has(each))) {
    tests.push(...(await runFile(file, (id) => wanted.has(file) || wanted.has(id))));
    if (!tests.some(({ status }) => status === 1)) continue;
    // The next mutant is a neighbour, which the same file is likely to kill.
    files.unshift(...files.splice(files.indexOf(file), 1));
    return { status: 'complete', tests };
  }
  return rejection ? { status: 'error', errorMessage: rejection } : { status: 'complete', tests };
}

const runner = {
  init,
  capabilities: () => ({ reloadEnvironment: true }),
  dryRun: async () => ({ ...(await run()), mutantCoverage: stryker.mutantCoverage }),
  async mutantRun({ activeMutant, testFilter, hitLimit, reloadEnvironment }) {
    isStale ||= reloadEnvironment;
    if (Math.random() * SAMPLE >= 1) return { status: 'error', errorMessage: 'Not in the sample.' };
    Object.assign(stryker, { activeMutant: activeMutant.id, hitCount: 0, hitLimit });
    if (isStale) {
      isStale = false;
      modules.clearCache();
      await importSources();
    }
    return toMutantRunResult(await run(testFilter));
  },
};

export const strykerPlugins = [
  declareValuePlugin(PluginKind.TestRunner, 'resident-vitest', runner),
];
