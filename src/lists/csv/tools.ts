// Tables that a tool writes, known by their headers. Each says which columns count, so that they need no hints.

export interface Tool {
  /** Labels are normalised, and the first that a header has is taken. It must have a size and a mark. */
  sizes: string[];
  otherLabels: string[];
  names: string[];
  /** With this delimiter the tool quotes nothing, so a quote is part of its cell. */
  plainDelimiter?: string;
  /** What a bare number counts, if not seconds. */
  inMilliseconds?: boolean;
  /** The name of a row that shares its own. `cell` gives its others, and `mayRepeat` is true if repeats are expected. */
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
    // The tasks of an array are never repeats, nor need jobs be whose names were cut short.
    const isRepeat = mayRepeat && !/[_+]/.test(id) && !name.endsWith('+');
    return id && id !== name && !isRepeat ? `${name}[${id}]` : name;
  },
  hasNotRun: (cell) => cell('state') === 'PENDING' || cell('jobid').includes('['),
};

/** Its `duration` includes the wait in the queue. */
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

/** Whether a header is a tool's, even though it lacks the tool's column of sizes. */
export function mayBeToolTable(labels: string[]): boolean {
  const isNextflow = ['hash', 'exit'].every((label) => labels.includes(label));
  return isNextflow || labels.some((label) => TOOL_ONLY_LABELS.includes(label));
}

export function toolOf(labels: string[]): Tool | undefined {
  const hasAny = (wanted: string[]): boolean => wanted.some((label) => labels.includes(label));
  return TOOLS.find(({ sizes, otherLabels }) => hasAny(sizes) && hasAny(otherLabels));
}
