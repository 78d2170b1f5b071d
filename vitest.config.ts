import { defineConfig } from 'vitest/config';

export const SHARED_SETTINGS = {
  setupFiles: ['test/support/seed.ts'],
  // These are generous, because a busy machine must not fail a test. Benchmarks measure speed.
  testTimeout: 120_000,
  hookTimeout: 120_000,
  maxWorkers: 2,
};

export default defineConfig({
  test: { ...SHARED_SETTINGS, globalSetup: ['test/support/global-postgres.ts'] },
});
