// Parses and checks the command line of `lastcall split`, including the flags that `lastcall run` shares with it.
import { parseArgs } from 'node:util';
import { LIMITS } from '../../limits.js';
import { DECIMAL_MARKS, GROUPINGS, type ReadOptions, REPEATS } from '../../lists/format.js';
import { EFFORT } from '../../plans/effort.js';
import { quote } from '../../refusal.js';
import { OBJECTIVES } from '../../scheduling/model.js';
import { type Machines, readMachines, splitSpeeds } from '../../scheduling/setup.js';
import { ciShard } from '../ci-systems.js';

export const HELP = `Usage: lastcall split [FILE…] [options]

Splits tests or other jobs among runners, by their timings. The same jobs always give the same plan,
so each runner can work out its own part. It needs no server and no database.

Each FILE is JUnit XML, TRX, go test -json, the JSON of Jest, Vitest or RSpec, RSpec's examples.txt,
CSV, JSON, NDJSON, or the timings of pytest-split, Knapsack, cypress-split or parallel_tests. They are
read as one list, and - is standard input.

Options:
  --speeds <2,1,1>        The speed of each runner
  --shard <2 | 2/4>       Print only this runner's names. Without --speeds, 2/4 means four equal runners.
                          "auto" takes both numbers from the CI system
  --only <file>           The names that exist now, one on each line, or - for standard input. Other
                          timings are dropped, and a new name gets the mean. With no FILE, all are equal
  --by <what>             test, class or file: what one job is. By default what --only lists, or test
  --repeats <how>         sum (default) or mean, for a test that occurs more than once
  --objective <goal>      min-max (default) for the earliest finish, or max-min
  --effort <1 to 5>       How much work the search may do (default ${EFFORT.default}, about 2 s at most)
  --column <header>       For CSV: the column of sizes
  --name-column <header>  For CSV: the column of names
  --decimal <mark>        point or comma, where the numbers do not show it
  --json                  Print the plan as POST /v1/plans does
  --svg <file>            Also draw the plan
  -0, --null              End each name with NUL, for xargs -0
  -h, --help              Print this help

Example:
  git ls-files '*_spec.rb' | lastcall split timings.json --only - --shard 2/4 > shard.txt
  xargs -r -d '\\n' rspec < shard.txt`;

/** The options that `lastcall run` also takes. */
export const SPLIT_OPTIONS = {
  speeds: { type: 'string' },
  shard: { type: 'string' },
  only: { type: 'string' },
  by: { type: 'string' },
  repeats: { type: 'string' },
  objective: { type: 'string' },
  effort: { type: 'string' },
  column: { type: 'string' },
  'name-column': { type: 'string' },
  decimal: { type: 'string' },
  svg: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

const OPTIONS = {
  ...SPLIT_OPTIONS,
  json: { type: 'boolean' },
  null: { type: 'boolean', short: '0' },
} as const;

type FlagValues = Partial<Record<Exclude<keyof typeof SPLIT_OPTIONS, 'help'>, string>>;

export interface SplitFlags {
  /** The timing files. "-" means standard input. */
  files: string[];
  /** The file that lists the names to split. */
  only?: string;
  reading: ReadOptions;
  machines: Machines;
  /** The index of the runner that --shard selects, counting from 0. */
  shard?: number;
  effort: number;
  svg?: string;
}

type Output = 'table' | 'json' | 'lines' | 'nul';

/** Returns null if --help was given. */
export function readFlags(args: string[]): (SplitFlags & { output: Output }) | null {
  const { values: flags, positionals: files } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (flags.help) return null;
  if (files.length === 0 && flags.only === undefined)
    throw new Error('Give a file of timings, or the names with --only. See lastcall split --help.');
  if (flags.null && (flags.json || flags.shard === undefined))
    throw new Error('-0 ends the names that --shard prints. Give it with --shard, and without --json.');
  const output = flags.json ? 'json' : flags.shard === undefined ? 'table' : flags.null ? 'nul' : 'lines';
  return { ...readSplitFlags(files, flags), output };
}

export function readSplitFlags(files: string[], flags: FlagValues): SplitFlags {
  const { only, svg } = flags;
  if ([...files, only].filter((file) => file === '-').length > 1)
    throw new Error('Standard input can be read only once, but - is given twice.');

  const { speeds, shard } = readRunners({
    ...flags,
    shard: flags.shard === 'auto' ? ciShard(process.env) : flags.shard,
  });
  const machines = readMachines(
    { objective: oneOf('objective', flags.objective, OBJECTIVES), speeds },
    { minCount: 1 },
  );
  const efforts = Array.from({ length: EFFORT.max }, (_, i) => String(i + 1));
  const effort = Number(oneOf('effort', flags.effort, efforts) ?? EFFORT.default);
  const reading: ReadOptions = {
    purpose: 'plan',
    hintsAre: 'flags',
    column: flags.column,
    nameColumn: flags['name-column'],
    decimal: oneOf('decimal', flags.decimal, DECIMAL_MARKS),
    by: oneOf('by', flags.by, GROUPINGS),
    repeats: oneOf('repeats', flags.repeats, REPEATS),
  };
  return { files, only, reading, machines, shard, effort, svg };
}

/** Combines --speeds and --shard, either of which can give the number of runners. */
function readRunners(flags: FlagValues): { speeds: string[]; shard?: number } {
  const given = flags.speeds === undefined ? undefined : splitSpeeds(flags.speeds);
  const match = flags.shard === undefined ? [] : /^(\d+)(?:\/(\d+))?$/.exec(flags.shard);
  if (!match) throw new Error(`--shard must be like 2 or 2/4, or auto, but is ${quote(flags.shard!)}.`);
  const [, shardNumber, total] = match;

  const count = total === undefined ? given?.length : Number(total);
  if (count === undefined)
    throw new Error('Name the runners: --speeds 2,1,1, or --shard 2/4 for equal ones.');
  if (given && given.length !== count)
    throw new Error(`--shard ${flags.shard} means ${count} runners, but --speeds has ${given.length}.`);
  if (count < 1 || count > LIMITS.machines)
    throw new Error(`Give 1 to ${LIMITS.machines} runners, not ${count}.`);
  const shard = shardNumber === undefined ? undefined : Number(shardNumber) - 1;
  if (shard !== undefined && (shard < 0 || shard >= count))
    throw new Error(`--shard counts from 1 to ${count}, but is ${flags.shard}.`);
  return { speeds: given ?? Array.from({ length: count }, () => '1'), shard };
}

export function oneOf<Value extends string>(
  flag: string,
  given: string | undefined,
  values: readonly Value[],
): Value | undefined {
  const value = values.find((each) => each === given);
  if (value !== undefined || given === undefined) return value;
  throw new Error(`--${flag} must be one of ${values.join(', ')}, but is ${quote(given)}.`);
}
