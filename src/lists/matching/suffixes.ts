// Pairs timed names (those in the timings) with listed names (those that the user wants to run) by their longest
// common suffix of segments. For example, `/ci/test/a.js` and `test/a.js` share a suffix of two segments.
//
// Comparing every pair would take quadratic time. Instead, this builds a trie of the names read backwards, keeping
// only the nodes that have names from both sides. It then visits the nodes from the deepest up, so that longer
// suffixes match first. The work is linear in the total number of segments.
import { groupBy } from '../group-by.js';

export interface SplitName {
  name: string;
  segments: string[];
}

/** Timed and listed names whose last `shared` segments are the same. The caller decides among several. */
export interface SuffixMatch {
  timed: SplitName[];
  listed: SplitName[];
  shared: number;
}

/**
 * Longer suffixes match first, and each name is used at most once. If some names consist of just the suffix, they take
 * the match, and the longer names with that suffix are left for shorter suffixes.
 */
export function matchBySuffix(timed: SplitName[], listed: SplitName[]): SuffixMatch[] {
  const nodes: SuffixMatch[] = [{ timed, listed, shared: 0 }];
  // A breadth-first search: the loop also visits the nodes that it appends, so they end up in order of depth.
  for (const node of nodes) {
    const nextOf = ({ segments }: SplitName): string | undefined => segments.at(-1 - node.shared);
    const listedBySegment = groupBy(node.listed, nextOf);
    for (const [segment, timedNames] of groupBy(node.timed, nextOf)) {
      const listedNames = segment !== undefined && listedBySegment.get(segment);
      if (listedNames) nodes.push({ timed: timedNames, listed: listedNames, shared: node.shared + 1 });
    }
  }

  const matched = new Set<SplitName>();
  const candidatesAmong = (names: SplitName[], shared: number): SplitName[] => {
    const free = names.filter((name) => !matched.has(name));
    const whole = free.filter(({ segments }) => segments.length === shared);
    return whole.length > 0 ? whole : free;
  };
  // The root is left out, since its names share nothing.
  const deepestFirst = nodes.slice(1).reverse();
  return deepestFirst.flatMap((node) => {
    const { shared } = node;
    const match = {
      timed: candidatesAmong(node.timed, shared),
      listed: candidatesAmong(node.listed, shared),
      shared,
    };
    if (match.timed.length === 0 || match.listed.length === 0) return [];
    for (const name of [...match.timed, ...match.listed]) matched.add(name);
    return [match];
  });
}
