// Assigns each row of the timings to one of the names that the user listed. A row has several candidate names: the
// test itself, its class, its file and its folders (candidates.ts). All candidates are matched against the list
// (match-names.ts), and the row goes to the candidate with the most reliable match. In a tie, the earlier candidate
// wins, which is normally the more specific one.
import type { JobPart, Grouping, Row } from '../format.js';
import { partOf } from '../grouping.js';
import { EXACT, NameMatcher } from './match-names.js';
import { candidateFinder, type CandidateNames } from './candidates.js';
import { isAbsolute } from './segments.js';

export interface RowAssignment {
  /**
   * One part for each row. A row that matched nothing has a null job. It is kept so that suite-times.ts can see that
   * its suite had other tests, and does not give the suite's whole time to the job that did match.
   */
  parts: JobPart[];
  /** The tests that belong to no listed name. */
  dropped: Row[];
  /** The listed names for which several matches were possible. */
  ambiguous: string[];
  /** Whether every match was between equal names, apart from a leading `./`. */
  isExact: boolean;
}

export function assignRows(reports: Row[][], names: string[], by?: Grouping): RowAssignment {
  const candidatesOf = candidateFinder(by);
  const candidates = reports.map((rows) => rows.map(candidatesOf));
  const sources = reportsByName(candidates);
  // CI runners may check the code out under different roots, so absolute paths from different reports can be the same
  // file. Two paths in one report are always two files.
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

/** Maps each candidate name to the indices of the reports in which it occurs. */
function reportsByName(candidates: CandidateNames[][]): Map<string, number[]> {
  const sources = new Map<string, number[]>();
  candidates.forEach((ofRows, report) => {
    const lists = new Set(ofRows.flatMap(({ tests, groups }) => [tests, groups]));
    for (const name of new Set([...lists].flat())) {
      if (name === '') continue;
      const reports = sources.get(name);
      if (reports) reports.push(report);
      else sources.set(name, [report]);
    }
  });
  return sources;
}

/**
 * The test's name relative to the candidate that matched. Runs recorded under different roots then count as repeats.
 */
function nameWithin(candidate: string, { name, file }: Row): string | null {
  if (name === null) return null;
  if (name.startsWith(candidate)) return name.slice(candidate.length);
  return file?.startsWith(candidate) ? file.slice(candidate.length) + name : name;
}
