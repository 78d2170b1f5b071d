// Which listed name each timed name stands for. The surest kind of match goes first, and takes both names
// out of the search. Nothing depends on the order of either side.
import { bucketsOf } from '../group-by.js';
import { withoutDotSlash } from '../ids.js';
import { isDotted, moduleSegments, pathSegments } from './segments.js';
import { meetByTails, type Meeting, type Spelt } from './suffixes.js';

export const EXACT = 0;
const BY_PATH = 1;
const BY_MODULE = 2;

export interface Match {
  listed: string;
  /** The lower, the surer. */
  rank: number;
}

/** `areOne` tells whether several timed names that end alike are the same thing. */
export class NameMatcher {
  readonly matches = new Map<string, Match>();
  /** The listed names that had a rival, or several timings to choose from. */
  readonly ambiguous = new Set<string>();
  readonly #timed: Set<string>;
  readonly #listed: Set<string>;

  constructor(
    timed: Iterable<string>,
    listed: string[],
    private readonly areOne: (timed: string[]) => boolean,
  ) {
    [this.#timed, this.#listed] = [new Set(timed), new Set(listed)];
    const spellings = new Map(listed.map((name) => [withoutDotSlash(name), name]));
    for (const name of this.#timed) {
      const same = spellings.get(withoutDotSlash(name));
      if (same !== undefined) this.#take([name], same, EXACT);
    }

    const any = (): boolean => true;
    const moved = this.#matchTails(pathSegments, BY_PATH, any, any);
    this.#matchRoots(moved, listed.length - this.#listed.size);
    this.#matchTails(moduleSegments, BY_MODULE, isDotted, any);
    this.#matchTails(moduleSegments, BY_MODULE, (name) => !isDotted(name), isDotted);
  }

  /** Matches where one name is the end of the other. Returns the meetings in which both go on. */
  #matchTails(
    segmentsOf: (name: string) => string[],
    rank: number,
    takesTimed: (name: string) => boolean,
    takesListed: (name: string) => boolean,
  ): Meeting[] {
    const spell = (name: string): Spelt => ({ name, segments: segmentsOf(name) });
    const listed = [...this.#listed].filter(takesListed).map(spell);
    if (listed.length === 0) return [];
    return meetByTails([...this.#timed].filter(takesTimed).map(spell), listed).filter((meeting) => {
      const isWhole = ([first]: Spelt[]): boolean => first!.segments.length === meeting.shared;
      if (!isWhole(meeting.timed) && !isWhole(meeting.listed)) return true;
      const [timed, names] = [namesOf(meeting.timed), namesOf(meeting.listed)];
      if (names.length === 1 && (isWhole(meeting.timed) || this.areOne(timed))) {
        this.#take(timed, names[0]!, rank);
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
  #matchRoots(meetings: Meeting[], matched: number): void {
    const rootOf = ({ segments }: Spelt, shared: number): string => segments.slice(0, -shared).join('/');
    const pairs = meetings
      .filter(({ timed, listed }) => listed.length === 1 && this.areOne(namesOf(timed)))
      .flatMap(({ timed, listed, shared }) => timed.map((from) => ({ from, to: listed[0]!, shared })));
    const changes = bucketsOf(
      pairs,
      ({ from, to, shared }) => `${rootOf(from, shared)}\0${rootOf(to, shared)}`,
    );
    for (const alike of changes.values()) {
      if (alike.length <= matched || (alike.length === 1 && alike[0]!.shared === 1)) continue;
      for (const { from, to } of alike) this.#take([from.name], to.name, BY_PATH);
    }
  }

  #take(timed: string[], listed: string, rank: number): void {
    this.#listed.delete(listed);
    for (const name of timed) {
      this.#timed.delete(name);
      this.matches.set(name, { listed, rank });
    }
  }
}

const namesOf = (side: Spelt[]): string[] => side.map(({ name }) => name);
