// Gives each row of the timings to the listed name that holds it. Without `by`, that may be the test itself,
// its class, its file or a folder.
import type { JobPart, Grouping, Row } from '../format.js';
import { partOf } from '../grouping.js';
import { EXACT, NameMatcher } from './match-names.js';
import { candidateFinder, type CandidateNames } from './candidates.js';
import { isAbsolute } from './segments.js';

export interface RowAssignment {
  /** One for each row. A dropped row has no job, but still shows that its suite held more than one. */
  parts: JobPart[];
  dropped: Row[];
  ambiguous: string[];
  /** Whether every match was to the letter. */
  isExact: boolean;
}

export function assignRows(reports: Row[][], names: string[], by?: Grouping): RowAssignment {
  const candidatesOf = candidateFinder(by);
  const candidates = reports.map((rows) => rows.map(candidatesOf));
  const sources = reportsByName(candidates);
  // Runners check out under roots of their own. Within one report, two paths are two files.
  const areSameThing = (timed: string[]): boolean => {
    const seenIn = timed.flatMap((name) => sources.get(name)!);
    return timed.length === 1 || (timed.every(isAbsolute) && new Set(seenIn).size === seenIn.length);
  };
  const { matches, ambiguous } = new NameMatcher(sources.keys(), names, areSameThing);

  const assignment: RowAssignment = { parts: [], dropped: [], ambiguous: [...ambiguous], isExact: true };
  const rankOf = (name: string): number => matches.get(name)?.rank ?? Infinity;
  const rows = reports.flat();
  candidates.flat().forEach(({ tests, groups }, i) => {
    const row = rows[i]!;
    const best = [...tests, ...groups].reduce((a, b) => (rankOf(b) < rankOf(a) ? b : a), '');
    const match = matches.get(best);
    if (match) assignment.isExact &&= match.rank === EXACT;
    else if (!row.isEmptySuite) assignment.dropped.push(row);
    const test = match ? nameWithin(best, row) : null;
    assignment.parts.push(partOf(row, match?.listed ?? null, test, !tests.includes(best)));
  });
  return assignment;
}

/** Every name that a row goes by, and the reports that have it. */
function reportsByName(candidates: CandidateNames[][]): Map<string, number[]> {
  const sources = new Map<string, number[]>();
  candidates.forEach((ofRows, report) => {
    const lists = new Set(ofRows.flatMap(({ tests, groups }) => [tests, groups]));
    for (const name of new Set([...lists].flat())) {
      if (name !== '' && !sources.get(name)?.push(report)) sources.set(name, [report]);
    }
  });
  return sources;
}

/** What tells a test from the others of its owner, under whichever root it was recorded. */
function nameWithin(best: string, { name, file }: Row): string | null {
  if (name === null) return null;
  if (name.startsWith(best)) return name.slice(best.length);
  return file?.startsWith(best) ? file.slice(best.length) + name : name;
}
