// Describes the tables that known tools write: Slurm's sacct, Nextflow's trace, GNU parallel's job log, Allure's
// suites.csv and RSpec's examples.txt. A tool is recognised by its header, so the user need not say which columns to
// read. All labels here are in the form that `normalise` in columns.ts gives.

export interface Tool {
  /** The labels of the column of sizes, in order of preference. */
  sizes: string[];
  /** A header is this tool's if it has one of `sizes` and also one of these labels. */
  otherLabels: string[];
  /** The labels of the column of names, in order of preference. */
  names: string[];
  /** When the tool writes this delimiter it quotes nothing, so a quotation mark is part of its cell. */
  plainDelimiter?: string;
  /** Whether a size without a unit is in milliseconds, rather than seconds. */
  inMilliseconds?: boolean;
  /**
   * Returns a distinct name for a row whose name other rows share. `cell` looks up the row's cells by label.
   * `mayRepeat` is true if the user gave the hint `repeats`, and so expects several runs of one job.
   */
  uniqueName?: (name: string, cell: (label: string) => string, mayRepeat: boolean) => string;
  hasNotRun?: (cell: (label: string) => string) => boolean;
}

const sacct: Tool = {
  sizes: ['elapsed', 'elapsedraw'],
  otherLabels: ['jobid', 'jobidraw', 'jobname'],
  names: ['jobname', 'jobid', 'jobidraw'],
  plainDelimiter: '|',
  uniqueName(name, cell, mayRepeat) {
    const id = cell('jobid') || cell('jobidraw');
    // The tasks of a job array (ids such as 4_1) are never repeats of each other. Names that sacct cut short (ending
    // in +) may have differed in the part that was cut.
    const isRepeat = mayRepeat && !/[_+]/.test(id) && !name.endsWith('+');
    return id && id !== name && !isRepeat ? `${name}[${id}]` : name;
  },
  hasNotRun: (cell) => cell('state') === 'PENDING' || cell('jobid').includes('['),
};

/** Nextflow's `duration` includes the wait in the queue, so `realtime` is used. */
const nextflow: Tool = {
  sizes: ['realtime'],
  otherLabels: [
    'taskid',
    'hash',
    'nativeid',
    'process',
    'tag',
    'status',
    'exit',
    '%cpu',
    'peakrss',
    'submit',
  ],
  names: ['name', 'process'],
  plainDelimiter: '\t',
  inMilliseconds: true,
};

const gnuParallel: Tool = {
  sizes: ['jobruntime'],
  otherLabels: ['seq', 'command'],
  names: ['command'],
  plainDelimiter: '\t',
};

const allure: Tool = {
  sizes: ['durationinms'],
  otherLabels: ['name', 'testmethod'],
  names: ['name', 'testmethod'],
  inMilliseconds: true,
  uniqueName(name, cell) {
    const prefixLabels = cell('testclass') ? ['testclass'] : ['parentsuite', 'suite', 'subsuite'];
    return [...prefixLabels.map(cell).filter(Boolean), name].join('::');
  },
};

const rspec: Tool = {
  sizes: ['runtime'],
  otherLabels: ['exampleid'],
  names: ['exampleid'],
  plainDelimiter: '|',
};

const TOOLS = [sacct, nextflow, gnuParallel, allure, rspec];

/** Labels that only one of these tools writes. */
const TOOL_ONLY_LABELS = [
  'jobidraw',
  'alloccpus',
  'ncpus',
  'reqcpus',
  'maxrss',
  'nativeid',
  'peakrss',
  'exitval',
  'exampleid',
];

/** Whether a header seems to come from one of these tools, even if it lacks that tool's column of sizes. */
export function mayBeToolTable(labels: string[]): boolean {
  const isNextflow = ['hash', 'exit'].every((label) => labels.includes(label));
  return isNextflow || labels.some((label) => TOOL_ONLY_LABELS.includes(label));
}

export function toolOf(labels: string[]): Tool | undefined {
  const hasAny = (wanted: string[]): boolean => wanted.some((label) => labels.includes(label));
  return TOOLS.find(({ sizes, otherLabels }) => hasAny(sizes) && hasAny(otherLabels));
}

/** Fields of sacct in its own spelling. Any program might write one of them, so it takes two to recognise its header. */
const SACCT_FIELD =
  /\b(JobID(Raw)?|JobName|Partition|Account|AllocCPUS|NCPUS|NNodes|State|ExitCode|MaxRSS|Start|End)\b/g;

/** If the header of a table with no sizes is sacct's, says how to get them. `header` is the whole line, however it is delimited. */
export function adviceOnMissingTimes(header: string): string | null {
  const fields = header.match(SACCT_FIELD) ?? [];
  if (fields.length < 2 || !fields.some((field) => field.startsWith('Job'))) return null;
  return 'this looks like the output of sacct, but has no times. Add Elapsed to its --format, as in --format=JobID,JobName,Elapsed.';
}
