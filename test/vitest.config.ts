import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 180_000,
    hookTimeout: 60_000,
    // The windows and the cluster spend much of their time waiting, so two cores can carry three files.
    maxWorkers: 3,
    // It lists each test, and so the reason for any that is skipped.
    reporters: ['verbose'],
  },
});
