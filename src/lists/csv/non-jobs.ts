// Rows that are certainly no jobs.
import { noteOnRows } from '../notes.js';
import { normalise } from './columns.js';
import type { CsvLayout } from './layout.js';
import type { CsvRecord } from './records.js';

const SLURM_STEP = /^([\d_+]+)\.(batch|extern|interactive|\d+(\+\d+)?)$/;

/** In a column too narrow for it. */
const SHORTENED_STEP = /^([\d_+]+)\.\w*\+$/;

/** Under a header, in RSpec's table or one of Markdown. */
const isRuler = ({ cells }: CsvRecord): boolean =>
  cells.some((cell) => cell.includes('---')) && cells.every((cell) => /^[-: ]*$/.test(cell));

/** Without one of sacct's other columns or a named step, 1.1 may be any job's number. */
const SLURM_COLUMN = /^(jobname|elapsed(raw)?|cputime(raw)?|totalcpu|alloccpus|partition|exitcode)$/;

export function dropNonJobs(all: CsvRecord[], layout: CsvLayout): { records: CsvRecord[]; notes: string[] } {
  const header = layout.header.map(normalise);
  // Files that were joined with cat keep their headers.
  const width = header.findLastIndex(Boolean) + 1;
  const isHeader = ({ cells }: CsvRecord): boolean =>
    layout.headerRow > 0 &&
    cells.length >= width &&
    cells.every((cell, i) => i >= header.length || normalise(cell) === header[i]);

  // Slurm's sacct lists each job, and then the steps whose time is part of it.
  const id = header.findIndex((label) => label === 'jobid' || label === 'jobidraw');
  const name = header.indexOf('jobname');
  const ids = new Set(id < 0 ? [] : all.map(({ cells }) => cells[id] ?? ''));
  const isSlurm =
    header.some((label) => SLURM_COLUMN.test(label)) || [...ids].some((each) => each.endsWith('.batch'));
  const isStep = ({ cells }: CsvRecord): boolean => {
    const step = SLURM_STEP.exec(cells[id] ?? '') ?? (layout.tool && SHORTENED_STEP.exec(cells[id] ?? ''));
    if (step) return isSlurm && ids.has(step[1]!);
    // Where the ids are missing, or cut off before the step, only its name tells.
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
    ...noteOnRows(headers, (rows) => `Skipped ${rows} with the header again`),
    ...noteOnRows(steps, (rows) => `Skipped ${rows} with a step of a Slurm job`),
  ];
  return { records, notes };
}
