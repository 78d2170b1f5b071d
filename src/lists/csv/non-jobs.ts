// Drops the rows of a table that are certainly not jobs: rows of dashes, repeats of the header, and Slurm's job
// steps. Slurm's `sacct` lists each job, such as 41, and then its steps, such as 41.batch and 41.0, whose time is
// already included in the job's.
import { noteOnRows } from '../notes.js';
import { normalise } from './columns.js';
import type { CsvLayout } from './layout.js';
import type { CsvRecord } from './records.js';

const SLURM_STEP = /^([\d_+]+)\.(batch|extern|interactive|\d+(\+\d+)?)$/;

/** A step's id that sacct cut short to fit its column, such as `7654321.bat+`. */
const SHORTENED_STEP = /^([\d_+]+)\.\w*\+$/;

/** Whether a row is the line of dashes under a header, as in RSpec's examples.txt or a Markdown table. */
const isRuler = ({ cells }: CsvRecord): boolean =>
  cells.some((cell) => cell.includes('---')) && cells.every((cell) => /^[-: ]*$/.test(cell));

/** An id such as 1.1 is taken for a step only if the table has one of these columns of sacct, or a `.batch` step. */
const SLURM_COLUMN = /^(jobname|elapsed(raw)?|cputime(raw)?|totalcpu|alloccpus|partition|exitcode)$/;

export function dropNonJobs(all: CsvRecord[], layout: CsvLayout): { records: CsvRecord[]; notes: string[] } {
  const header = layout.header.map(normalise);
  // Files that were joined with `cat` repeat their header.
  const width = header.findLastIndex(Boolean) + 1;
  const isHeader = ({ cells }: CsvRecord): boolean =>
    layout.headerRow > 0 &&
    cells.length >= width &&
    cells.every((cell, i) => i >= header.length || normalise(cell) === header[i]);

  const id = header.findIndex((label) => label === 'jobid' || label === 'jobidraw');
  const name = header.indexOf('jobname');
  const ids = new Set(id < 0 ? [] : all.map(({ cells }) => cells[id] ?? ''));
  const isSlurm =
    header.some((label) => SLURM_COLUMN.test(label)) || [...ids].some((each) => each.endsWith('.batch'));
  const isStep = ({ cells }: CsvRecord): boolean => {
    const step = SLURM_STEP.exec(cells[id] ?? '') ?? (layout.tool && SHORTENED_STEP.exec(cells[id] ?? ''));
    if (step) return isSlurm && ids.has(step[1]!);
    // If the id is missing, or is cut off before its dot, only the name shows that the row is a step.
    return (
      layout.tool !== undefined && /^(batch|extern)$/.test(cells[name] ?? '') && !/\d$/.test(cells[id] ?? '')
    );
  };

  const [records, headers, steps]: [CsvRecord[], number[], number[]] = [[], [], []];
  for (const record of all) {
    if (isRuler(record)) continue;
    if (isHeader(record)) headers.push(record.row);
    else if (isStep(record)) steps.push(record.row);
    else records.push(record);
  }
  const notes = [
    ...noteOnRows(headers, (rows) => `Skipped ${rows} in which the header is repeated`),
    ...noteOnRows(
      steps,
      (rows) => `Skipped ${rows} with a step of a Slurm job, since the job's own time includes its steps`,
    ),
  ];
  return { records, notes };
}
