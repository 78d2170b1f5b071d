import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    setupFiles: ['test/support/seed.ts'],
    globalSetup: ['test/support/global-postgres.ts'],
    // Generous, as a busy machine must not fail a test. Speed is the benchmarks' business.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
