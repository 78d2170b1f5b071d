// Parses and checks the command line of `lastcall run`. The flags that it shares with `lastcall split` are read in
// ../split/flags.ts.
import { parseArgs } from 'node:util';
import { LIMITS } from '../../limits.js';
import { quote } from '../../refusal.js';
import { ciValue, defaultCiShard, isCi } from '../ci-systems.js';
import { oneOf, readSplitFlags, SPLIT_OPTIONS, type SplitFlags } from '../split/flags.js';
import { type Framework, frameworkIn, FRAMEWORKS } from './workers/frameworks.js';

/** Loading a suite can take far longer than one test may. Raising this lets a start that hangs hold a runner longer. */
const MIN_START_SECONDS = 30;

export const HELP = `Usage: lastcall run [FILE…] [options] -- COMMAND…

Runs this runner's part of the tests, with no shell. With a URL, runners take jobs from a queue as they
come free, and the service remembers the timings. Without one, each runs its shard of the plan that
"lastcall split" makes. pytest, RSpec, Vitest and Jest make their own list. Any other COMMAND needs
--only or --worker. {lease} in COMMAND becomes a word that is unique to each of its starts.

Options:
  --shard <2/4>          Which runner this is. By default the CI system's index and total
  --speeds <2,1,1>       The speed of each runner. For a queue it is a first guess
  --processes <n>        Run n copies of COMMAND here. Each finds its number in LASTCALL_PROCESS
  --framework <name>     pytest, rspec, vitest or jest, if a wrapper such as make hides it
  --by <what>            file (default) or test: what one job is, for pytest and RSpec
  --timeout <seconds>    Stop a job that takes longer, and fail it
  --max-jobs <n>         The most jobs in one lease or call
  --retries <n>          Try a failed job up to n more times, on another runner if there is one
  --max-failures <n>     Stop after n failed jobs
  --svg <file>           Also draw the plan, or what the queue ran where
  -h, --help             Print this help
FILE, --repeats (default mean) and the other flags that read timings are as in lastcall split --help.

For other commands:
  --only <file>          The names to run, one on each line, or - for standard input. COMMAND is called
                         for each lease. The names replace an argument {}, or else come last
  --report <path>        A report that each call writes, which shows what ran, what failed and how long
                         it took. It may hold {lease}
  --worker               Start COMMAND once, and send it the jobs over the socket in LASTCALL_SOCKET
  --start-timeout <s>    How long a worker or a framework may take to start, and to end (default: no
                         limit, or with --timeout the same, and at least ${MIN_START_SECONDS})

For a queue:
  --url <address>        The service (default: LASTCALL_URL). Its key comes from LASTCALL_API_KEY
  --suite <name>         What to remember the timings under. Each leg of a build matrix needs its own
  --build <id>           What all runners of this build share (default: the CI system's id)
  --backups              Let an idle runner repeat a job that it should finish sooner
  --rerun-all            Make a rerun run every job, so that its reports and coverage are whole
  --lease-seconds <n>    How long a silent runner keeps its jobs (default 60)
  --patience <seconds>   How long to retry a service that is out of reach (default 60)
  --fallback             After that, run a shard of a split by names and speeds alone

Exit code: 0 if every job passed (without a queue, every job of this shard), 1 if one did not, and 2 if
it could not tell, or this runner is broken.

Example:
  lastcall run --shard 2/4 --url "$LASTCALL_URL" --suite api -- pytest '--junitxml=reports/{lease}.xml'`;

const OPTIONS = {
  ...SPLIT_OPTIONS,
  repeats: { type: 'string', default: 'mean' },
  report: { type: 'string' },
  worker: { type: 'boolean', default: false },
  framework: { type: 'string' },
  processes: { type: 'string' },
  'start-timeout': { type: 'string' },
  'max-jobs': { type: 'string' },
  timeout: { type: 'string' },
  retries: { type: 'string' },
  'max-failures': { type: 'string' },
  url: { type: 'string' },
  suite: { type: 'string' },
  build: { type: 'string' },
  backups: { type: 'boolean', default: false },
  'rerun-all': { type: 'boolean', default: false },
  'lease-seconds': { type: 'string' },
  patience: { type: 'string' },
  fallback: { type: 'boolean', default: false },
} as const;

/**
 * The upper limit of --timeout and --patience. It is far longer than any build. If it is raised past 2³¹ ms (about
 * 2,147,000 s), Node's timers overflow.
 */
const MAX_SECONDS = 1_000_000;

export interface RunFlags extends SplitFlags {
  /** The index of this runner, counting from 0. */
  shard: number;
  command: string[];
  /** Null if the command is to be called with the names of the jobs. */
  worker: WorkerFlags | null;
  /** How many copies of the command run at once. If this is absent, there is one, and it is not told its number. */
  processes?: number;
  report?: string;
  maxJobs: number;
  /** In seconds. */
  timeout?: number;
  retries: number;
  maxFailures?: number;
  /** Null if no service URL was given, in which case the runner uses a fixed split. */
  queue: QueueFlags | null;
}

export interface WorkerFlags {
  /** Null if the command speaks the protocol by itself. */
  framework: Framework | null;
  /** In seconds. */
  startTimeout?: number;
}

export interface QueueFlags {
  /** The service's address, with no slash at the end. */
  url: string;
  key?: string;
  suite: string;
  build: string;
  backups: boolean;
  rerunAll: boolean;
  leaseSeconds: number;
  /** The value of --patience: how long to keep retrying while the service is unreachable. */
  retrySeconds: number;
  fallback: boolean;
}

/** Returns null if --help was given. */
export function readFlags(args: string[]): RunFlags | null {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const command = args.slice(end + 1);
  const { values: flags, positionals: files } = parseFlags(args.slice(0, end));
  if (flags.help) return null;
  if (!command[0]) throw new Error('Give the command after --, as in: lastcall run -- pytest');
  const timeout = readNumber('timeout', flags.timeout, 0.001, MAX_SECONDS);
  const worker = readWorkerFlags(flags, command, timeout);

  // Outside CI, a command that needs no list is most likely being tried on one machine.
  const isAlone = worker && flags.speeds === undefined && !isCi(process.env);
  const split = readSplitFlags(files, {
    ...flags,
    shard: flags.shard ?? (isAlone ? '1/1' : defaultCiShard(process.env)),
  });
  const maxProcesses = Math.floor(LIMITS.machines / split.machines.list().length);
  const processes = readNumber('processes', flags.processes, 1, maxProcesses, 'whole number');
  if (!worker && (processes ?? 1) > 1 && flags.report?.includes('{lease}') === false)
    throw new Error("The processes would overwrite each other's --report. Put {lease} in its path.");
  const maxJobs = readNumber('max-jobs', flags['max-jobs'], 1, Infinity, 'whole number') ?? Infinity;
  return {
    ...split,
    shard: split.shard!,
    command,
    worker,
    processes,
    report: flags.report,
    maxJobs: Math.min(maxJobs, LIMITS.listJobs),
    timeout,
    retries: readNumber('retries', flags.retries, 0, LIMITS.retries, 'whole number') ?? 0,
    maxFailures: readNumber('max-failures', flags['max-failures'], 1, LIMITS.listJobs, 'whole number'),
    queue: readQueueFlags(flags, process.env),
  };
}

const parseFlags = (args: string[]) => parseArgs({ args, options: OPTIONS, allowPositionals: true });

type FlagValues = ReturnType<typeof parseFlags>['values'];

function readWorkerFlags(flags: FlagValues, command: string[], timeout?: number): WorkerFlags | null {
  const named = oneOf('framework', flags.framework?.toLowerCase(), Object.keys(FRAMEWORKS));
  if (flags.only !== undefined && !flags.worker) {
    if (named) throw new Error('With --framework, the framework makes the list. Leave out --only.');
    return null;
  }
  const recognised = flags.worker ? null : frameworkIn(command);
  const framework = named ? FRAMEWORKS[named]! : recognised;
  if (!framework && !flags.worker)
    throw new Error(
      'The command names no known test framework. Give --framework if a wrapper hides it, or give the names to run with --only. See lastcall run --help.',
    );
  if (framework && flags.by !== undefined && !framework.jobKinds.includes(flags.by))
    throw new Error(`With ${framework.title}, --by must be ${framework.jobKinds.join(' or ')}.`);
  if (command.includes('{}'))
    throw new Error('This command gets its jobs over a socket, and not as arguments. Leave out {}.');
  const given = readNumber('start-timeout', flags['start-timeout'], 0.001, MAX_SECONDS);
  return { framework, startTimeout: given ?? (timeout && Math.max(timeout, MIN_START_SECONDS)) };
}

function readQueueFlags(flags: FlagValues, env: NodeJS.ProcessEnv): QueueFlags | null {
  const { url = env.LASTCALL_URL, build = ciValue(env, 'build'), suite, backups, fallback } = flags;
  const leaseSeconds = readNumber('lease-seconds', flags['lease-seconds'], 1, 3600) ?? 60;
  const retrySeconds = readNumber('patience', flags.patience, 0, MAX_SECONDS) ?? 60;
  // An empty URL counts as none, because CI systems leave secrets empty when they build a fork.
  if (!url) return null;
  if (!suite)
    throw new Error('A queue needs --suite, a name for these tests. Give each leg of a matrix its own.');
  if (!build)
    throw new Error(
      'No CI system gives an id for this build. Give --build, the same on all its runners and new for each build.',
    );
  const key = env.LASTCALL_API_KEY?.trim() || undefined;
  if (key && /[^!-~]/.test(key))
    throw new Error('LASTCALL_API_KEY contains a space or another character that is not allowed in a key.');
  return {
    url: readUrl(url),
    key,
    suite,
    build,
    backups,
    rerunAll: flags['rerun-all'],
    leaseSeconds,
    retrySeconds,
    fallback,
  };
}

/** The error messages do not quote the URL, in case it holds a secret. */
function readUrl(text: string): string {
  const url = URL.canParse(text) && new URL(text);
  if (!url || !['http:', 'https:'].includes(url.protocol) || url.search)
    throw new Error('The URL must be the address of the service, like https://lastcall.example.com.');
  if (url.username || url.password)
    throw new Error('The URL must hold no key. Put that in LASTCALL_API_KEY.');
  return url.origin + url.pathname.replace(/\/+$/, '');
}

function readNumber(
  flag: string,
  given: string | undefined,
  min: number,
  max: number,
  kind: 'number' | 'whole number' = 'number',
): number | undefined {
  if (given === undefined) return undefined;
  const notation = kind === 'number' ? /^\d*\.?\d+$/ : /^\d+$/;
  if (notation.test(given) && Number(given) >= min && Number(given) <= max) return Number(given);
  const range = max === Infinity ? `from ${min}` : `from ${min} to ${max}`;
  throw new Error(`--${flag} must be a ${kind} ${range}, but is ${quote(given)}.`);
}
