import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { bundledSource } from './support/bundled.ts';

/** It replaces a module, so it needs modules of its own. */
const MOCKING = 'test/app/files.test.ts';

/** Node 20 spends a quarter of a worker's time optimising code that runs briefly. Later versions lack the flag. */
const OPTIMISE_LATER = process.version.startsWith('v20.') ? ['--interrupt-budget=600000'] : [];

/**
 * Started later, the isolated file would cost a warm worker, and the others would end the run on one core.
 * priority.ts also needs the windows first.
 */
const FIRST = [MOCKING, '/test/desktop/window.test.ts', '/test/desktop/', '/test/app/cases.test.ts'];

class LongestFirst extends BaseSequencer {
  async sort(files) {
    const place = ({ moduleId }) => [...FIRST, ''].findIndex((part) => moduleId.includes(part));
    return (await super.sort(files)).sort((a, b) => place(a) - place(b));
  }
}

export default defineConfig({
  test: {
    testTimeout: 180_000,
    hookTimeout: 60_000,
    setupFiles: ['test/support/priority.ts'],
    // The windows and the cluster spend much of their time waiting, so two cores can carry three files.
    maxWorkers: 3,
    sequence: { sequencer: LongestFirst },
    execArgv: ['--max-semi-space-size=64', ...OPTIMISE_LATER],
    // It lists each test, and so the reason for any that is skipped.
    reporters: ['verbose'],
    projects: [
      // Files that share a worker load the engine, and compile its kernels, once between them.
      {
        extends: true,
        plugins: [bundledSource()],
        test: { name: 'shared', include: ['test/**/*.test.ts'], exclude: [MOCKING], isolate: false },
      },
      { extends: true, test: { name: 'apart', include: [MOCKING] } },
    ],
  },
});
