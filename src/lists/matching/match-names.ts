// Which listed name each timed name stands for. The surest kind of match goes first, and takes both names
// out of the search. Nothing depends on the order of either side.
import { groupBy } from '../group-by.js';
import { withoutDotSlash } from '../ids.js';
import { isDotted, moduleSegments, pathSegments } from './segments.js';
import { matchBySuffix, type SuffixMatch, type SplitName } from './suffixes.js';

export const EXACT = 0;
const BY_PATH = 1;
const BY_MODULE = 2;

export interface NameMatch {
  listed: string;
  /** The lower, the surer. */
  rank: number;
}

/** `areOne` tells whether several timed names that end alike are the same thing. */
export class NameMatcher {
  readonly matches = new Map<string, NameMatch>();
  /** The listed names that had a rival, or several timings to choose from. */
  readonly ambiguous = new Set<string>();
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
    this.#matchSuffixes(moduleSegments, BY_MODULE, isDotted, any);
    this.#matchSuffixes(moduleSegments, BY_MODULE, (name) => !isDotted(name), isDotted);
  }

  /** Matches where one name is the end of the other. Returns the meetings in which both go on. */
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
   * `old/a.js` may be `new/a.js` under another root, or only its namesake. It is believed if that change of
   * root explains more names than matched without it, and more than one file's bare name.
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
