// Matches timed names (those in the timings) to listed names (those that the user wants to run). The two often spell
// the same thing differently, because they come from different tools or machines. These rules are tried in order, and
// a name that one rule has matched, or found ambiguous, is not offered to the later ones:
//
// 1. The names are equal, apart from a leading `./`.
// 2. One path is a suffix of the other, in whole segments: `/ci/test/a.js` and `test/a.js`.
// 3. The paths differ only in their root, and enough other names differ in the same way: `out/a.js` and `src/a.js`.
// 4. One name is a suffix of the other when both are read as modules: `app.CartTest` and `src/app/CartTest.java`.
//
// The result does not depend on the order of either list.
import { groupBy } from '../group-by.js';
import { withoutDotSlash } from '../ids.js';
import { isDotted, moduleSegments, pathSegments } from './segments.js';
import { matchBySuffix, type SuffixMatch, type SplitName } from './suffixes.js';

export const EXACT = 0;
const BY_PATH = 1;
const BY_MODULE = 2;

export interface NameMatch {
  listed: string;
  /** `EXACT`, `BY_PATH` or `BY_MODULE`. A lower rank is a more reliable match. */
  rank: number;
}

/**
 * The constructor does the matching. `areSameThing` says whether several timed names with a common suffix stand for
 * the same test or file, in which case all of them may match one listed name.
 */
export class NameMatcher {
  /** The match of each timed name that has one. */
  readonly matches = new Map<string, NameMatch>();
  /**
   * The listed names left unmatched, because they competed for one timing or had several different ones to choose
   * from.
   */
  readonly ambiguous = new Set<string>();
  /** `#timed` and `#listed` hold the names that are still unmatched. */
  readonly #timed: Set<string>;
  readonly #listed: Set<string>;

  constructor(
    timed: Iterable<string>,
    listed: string[],
    private readonly areSameThing: (timed: string[]) => boolean,
  ) {
    [this.#timed, this.#listed] = [new Set(timed), new Set(listed)];
    const listedByPlainName = new Map(listed.map((name) => [withoutDotSlash(name), name]));
    for (const name of this.#timed) {
      const same = listedByPlainName.get(withoutDotSlash(name));
      if (same !== undefined) this.#recordMatch([name], same, EXACT);
    }

    const any = (): boolean => true;
    const partialMatches = this.#matchSuffixes(pathSegments, BY_PATH, any, any);
    this.#matchChangedRoots(partialMatches, listed.length - this.#listed.size);
    // Names are compared as modules only if at least one of the two is dotted, so `a.js` never matches `a.ts`.
    this.#matchSuffixes(moduleSegments, BY_MODULE, isDotted, any);
    this.#matchSuffixes(moduleSegments, BY_MODULE, (name) => !isDotted(name), isDotted);
  }

  /**
   * Matches names where one is a whole suffix of the other. Returns the partial matches, in which the names share a
   * suffix but both have further segments before it.
   */
  #matchSuffixes(
    segmentsOf: (name: string) => string[],
    rank: number,
    includeTimed: (name: string) => boolean,
    includeListed: (name: string) => boolean,
  ): SuffixMatch[] {
    const split = (name: string): SplitName => ({ name, segments: segmentsOf(name) });
    const listed = [...this.#listed].filter(includeListed).map(split);
    if (listed.length === 0) return [];
    return matchBySuffix([...this.#timed].filter(includeTimed).map(split), listed).filter((match) => {
      const isWhole = ([first]: SplitName[]): boolean => first!.segments.length === match.shared;
      if (!isWhole(match.timed) && !isWhole(match.listed)) return true;
      const [timed, names] = [namesOf(match.timed), namesOf(match.listed)];
      if (names.length === 1 && (isWhole(match.timed) || this.areSameThing(timed))) {
        this.#recordMatch(timed, names[0]!, rank);
      } else {
        for (const name of timed) this.#timed.delete(name);
        for (const name of names) if (this.#listed.delete(name)) this.ambiguous.add(name);
      }
      return false;
    });
  }

  /**
   * `old/a.js` may be `new/a.js` under another root, or an unrelated file of the same name. The pairs are grouped by
   * their change of root (here `old` to `new`). A change is accepted if it has more pairs than `matched`, the number
   * of names that the earlier rules dealt with. A single pair that shares only a file name is never enough.
   */
  #matchChangedRoots(partialMatches: SuffixMatch[], matched: number): void {
    const rootOf = ({ segments }: SplitName, shared: number): string => segments.slice(0, -shared).join('/');
    const pairs = partialMatches
      .filter(({ timed, listed }) => listed.length === 1 && this.areSameThing(namesOf(timed)))
      .flatMap(({ timed, listed, shared }) => timed.map((from) => ({ from, to: listed[0]!, shared })));
    const changes = groupBy(
      pairs,
      ({ from, to, shared }) => `${rootOf(from, shared)}\0${rootOf(to, shared)}`,
    );
    for (const pairsOfChange of changes.values()) {
      if (pairsOfChange.length <= matched || (pairsOfChange.length === 1 && pairsOfChange[0]!.shared === 1))
        continue;
      for (const { from, to } of pairsOfChange) this.#recordMatch([from.name], to.name, BY_PATH);
    }
  }

  #recordMatch(timed: string[], listed: string, rank: number): void {
    this.#listed.delete(listed);
    for (const name of timed) {
      this.#timed.delete(name);
      this.matches.set(name, { listed, rank });
    }
  }
}

const namesOf = (side: SplitName[]): string[] => side.map(({ name }) => name);
