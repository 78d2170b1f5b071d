import { fastOnlyRatio } from '../paper/constants.js';
import type { Policy } from './policy.js';

/** Leaves the slow machine idle, which no max-min ratio survives. */
export const fastOnly: Policy = {
  objectives: ['min-max'],
  usesAlpha: false,
  choose: () => 'fast',
  guarantee: (rules) => ({ ratio: fastOnlyRatio(rules), needsPromise: false }),
};
