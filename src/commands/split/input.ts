// Reads the input of `lastcall split` and `lastcall run`: the timing files, and the list of names given with --only.
// They are merged into one list of jobs.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { causeOf, codeOf } from '../../cause.js';
import { type JobList, combineFiles } from '../../lists/job-list.js';
import { type ParsedFile, readListFile } from '../../lists/list-file.js';
import { readNames } from '../../lists/name-list.js';
import { noteOnNames } from '../../lists/notes.js';
import type { SplitFlags } from './flags.js';

/** `listed` are the names that exist, if something other than --only has given them. */
export async function readInput(
  flags: SplitFlags,
  listed?: string[],
): Promise<JobList & Pick<ParsedFile, 'ignoredColumns'>> {
  const { files, only, reading: options } = flags;
  const parsedFiles: ParsedFile[] = [];
  for (const file of files) parsedFiles.push(await readTimings(file, flags));
  const names =
    only === undefined
      ? listed
      : await parseFile(only, '--only takes a file of names, or -.', (bytes) => readNames(bytes, existsSync));

  const tables = parsedFiles.flatMap(({ ignoredColumns }) => (ignoredColumns ? [ignoredColumns] : []));
  const ignoredColumns = tables.length > 0 ? [...new Set(tables.flat())] : undefined;
  return { ...combineFiles(parsedFiles, options, names), ignoredColumns };
}

async function readTimings(file: string, { files, reading: options }: SplitFlags): Promise<ParsedFile> {
  // A missing file is an error. If it counted as empty, a runner that lacks it would compute a different plan from the
  // other runners, and some tests would run nowhere.
  const ifMissing = 'On a first run, leave it out or create it empty, and give the names with --only.';
  const parsed = await parseFile(file, ifMissing, (bytes) => readListFile({ bytes }, options));
  const notes = [
    ...parsed.notes,
    ...noteOnNames(
      Object.keys(parsed.settings ?? {}),
      'field',
      (fields) => `Settings come from flags, so skipped ${fields} beside the jobs`,
    ),
  ];
  return { ...parsed, notes: files.length > 1 ? notes.map((note) => `${labelOf(file)}: ${note}`) : notes };
}

const labelOf = (file: string): string => (file === '-' ? 'standard input' : file);

/** Reads a file, or standard input for "-", and parses it with `read`. Any error is prefixed with the file's name. */
async function parseFile<T>(file: string, ifMissing: string, read: (bytes: Buffer) => T): Promise<T> {
  try {
    return read(await (file === '-' ? buffer(process.stdin) : readFile(file)));
  } catch (error) {
    const cause = codeOf(error) === 'ENOENT' ? `There is no such file. ${ifMissing}` : causeOf(error);
    throw new Error(`${labelOf(file)}: ${cause}`, { cause: error });
  }
}
