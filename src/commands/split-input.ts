import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { causeOf, codeOf } from '../cause.js';
import { type JobList, joinReadings } from '../lists/job-list.js';
import { type FileReading, readListFile } from '../lists/list-file.js';
import { decodeFile } from '../lists/text.js';
import { quote } from '../refusal.js';
import type { SplitFlags } from './split-flags.js';

export async function readInput({
  files,
  only,
  reading,
}: SplitFlags): Promise<JobList & { ignoredColumns?: string[] }> {
  const readings: FileReading[] = [];
  for (const file of files) {
    // Were a lost file taken for an empty one, its runner would make a plan of its own, and skip tests.
    const ifMissing = 'On a first run, leave it out or create it empty, and give the names with --only.';
    const read = await withBytes(file, ifMissing, (bytes) => readListFile({ bytes }, reading));
    const fields = Object.keys(read.settings ?? {});
    const notes = [
      ...read.notes,
      ...(fields.length > 0
        ? [`Only jobs was read, not ${fields.map(quote).join(', ')}. Give settings as flags.`]
        : []),
    ];
    readings.push({
      ...read,
      notes: notes.map((note) => (files.length > 1 ? `${labelOf(file)}: ${note}` : note)),
    });
  }
  const names =
    only === undefined ? undefined : await withBytes(only, '--only takes a file of names, or -.', namesIn);
  const ignored = readings.some((each) => each.ignoredColumns)
    ? readings.flatMap((each) => each.ignoredColumns ?? [])
    : undefined;
  return { ...joinReadings(readings, reading, names), ignoredColumns: ignored && [...new Set(ignored)] };
}

const labelOf = (file: string): string => (file === '-' ? 'standard input' : file);

/** Any error names the file. */
async function withBytes<T>(file: string, ifMissing: string, read: (bytes: Buffer) => T): Promise<T> {
  try {
    return read(await (file === '-' ? buffer(process.stdin) : readFile(file)));
  } catch (error) {
    const cause = codeOf(error) === 'ENOENT' ? `There is no such file. ${ifMissing}` : causeOf(error);
    throw new Error(`${labelOf(file)}: ${cause}`, { cause: error });
  }
}

/** One on each line, or ended by NUL as `find -print0` has them. */
function namesIn(bytes: Buffer): string[] {
  const { text } = decodeFile({ bytes });
  const names = text.split(text.includes('\0') ? '\0' : /\r\n?|\n/).filter((name) => name.trim() !== '');
  if (names.length === 0) throw new Error('It has no names. Did the command that lists them fail?');
  return names;
}
