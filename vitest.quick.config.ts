import { defineConfig } from 'vitest/config';
import { SHARED_SETTINGS } from './vitest.config.js';

/** The tests of the pure folders, which need no Postgres and no build. */
export default defineConfig({
  test: { ...SHARED_SETTINGS, include: ['test/{scheduling,optimum,lists,plans,queue,charts}/**/*.test.ts'] },
});
