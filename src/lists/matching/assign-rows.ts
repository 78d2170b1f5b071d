// Gives each row of the timings to the listed name that holds it. Without `by`, that may be the test itself,
// its class, its file or a folder.
import type { Part, Grouping, Row } from '../format.js';
import { partOf } from '../grouping.js';
import { EXACT, NameMatcher } from './match-names.js';
import { ownerFinder, type Owners } from './candidates.js';
import { isAbsolute } from './segments.js';

export interface Placing {
  /** One for each row. A dropped row has no job, but still shows that its suite held more than one. */
  parts: Part[];
  dropped: Row[];
  ambiguous: string[];
  /** Whether every match was to the letter. */
  isExact: boolean;
}

export function placeRows(reports: Row[][], names: string[], by?: Grouping): Placing {
  const ownersOf = ownerFinder(by);
  const owners = reports.map((rows) => rows.map(ownersOf));
  const sources = sourcesOf(owners);
  // Runners check out under roots of their own. Within one report, two paths are two files.
  const areOne = (timed: string[]): boolean => {
    const seenIn = timed.flatMap((name) => sources.get(name)!);
    return timed.length === 1 || (timed.every(isAbsolute) && new Set(seenIn).size === seenIn.length);
  };
  const { matches, ambiguous } = new NameMatcher(sources.keys(), names, areOne);

  const placing: Placing = { parts: [], dropped: [], ambiguous: [...ambiguous], isExact: true };
  const rankOf = (name: string): number => matches.get(name)?.rank ?? Infinity;
  const rows = reports.flat();
  owners.flat().forEach(({ tests, groups }, i) => {
    const row = rows[i]!;
    const owner = [...tests, ...groups].reduce((a, b) => (rankOf(b) < rankOf(a) ? b : a), '');
    const match = matches.get(owner);
    if (match) placing.isExact &&= match.rank === EXACT;
    else if (!row.isEmptySuite) placing.dropped.push(row);
    const test = match ? placeWithin(owner, row) : null;
    placing.parts.push(partOf(row, match?.listed ?? null, test, !tests.includes(owner)));
  });
  return placing;
}

/** Every name that a row goes by, and the reports that have it. */
function sourcesOf(owners: Owners[][]): Map<string, number[]> {
  const sources = new Map<string, number[]>();
  owners.forEach((ofRows, report) => {
    const lists = new Set(ofRows.flatMap(({ tests, groups }) => [tests, groups]));
    for (const name of new Set([...lists].flat())) {
      if (name !== '' && !sources.get(name)?.push(report)) sources.set(name, [report]);
    }
  });
  return sources;
}

/** What tells a test from the others of its owner, under whichever root it was recorded. */
function placeWithin(owner: string, { name, file }: Row): string | null {
  if (name === null) return null;
  if (name.startsWith(owner)) return name.slice(owner.length);
  return file?.startsWith(owner) ? file.slice(owner.length) + name : name;
}
