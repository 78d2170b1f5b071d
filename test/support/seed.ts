// Fixes the seed of the property tests, so that every run tries the same cases. TEST_SEED chooses other cases.
import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 2007), numRuns: 200 });
