// Parses and checks the command line of `lastcall run`. The flags that it shares with `lastcall split` are read in
// ../split/flags.ts.
import { parseArgs } from 'node:util';
import { LIMITS } from '../../limits.js';
import { quote } from '../../refusal.js';
import { ciValue } from '../ci-systems.js';
import { readSplitFlags, SPLIT_OPTIONS, type SplitFlags } from '../split/flags.js';

export const HELP = `Usage: lastcall run [FILE…] --only <file> [options] -- COMMAND…

Runs COMMAND on this runner's part of the tests, with no shell. The names replace an argument {}, or
else come last. With a URL, runners take jobs from a queue as they come free, and the service remembers
the timings. Without one, each runs its shard of the plan that "lastcall split" makes.

Options:
  --only <file>          The names to run, one on each line, or - for standard input
  --shard <2/4>          Which runner this is. By default the CI system's index and total
  --speeds <2,1,1>       The speed of each runner. For a queue it is a first guess
  --report <path>        A report that COMMAND writes, which shows what ran, what failed and how long
                         it took. {lease}, here and in COMMAND, becomes an id that is unique to the call
  --max-jobs <n>         The most names for one call (default: as many as fit a command line)
  --timeout <seconds>    Stop a call that takes longer, and split it. A job that takes longer alone fails
  --retries <n>          Try a failed job up to n more times, on another runner if there is one
  --max-failures <n>     Stop after n failed jobs
  --svg <file>           Also draw the plan, or what the queue ran where
  -h, --help             Print this help
FILE, --by, --repeats (default mean) and the other flags that read timings are as in lastcall split --help.

For a queue:
  --url <address>        The service (default: LASTCALL_URL). Its key comes from LASTCALL_API_KEY
  --suite <name>         What to remember the timings under. Each leg of a build matrix needs its own
  --build <id>           What all runners of this build share (default: the CI system's id)
  --backups              Let an idle runner repeat a job that it should finish sooner
  --lease-seconds <n>    How long a silent runner keeps its jobs (default 60)
  --patience <seconds>   How long to retry a service that is out of reach (default 60)
  --fallback             After that, run a shard of a split by names and speeds alone

Exit code: 0 if every job passed (without a queue, every job of this shard), 1 if one did not, and 2 if
it could not tell, or this runner is broken.

Example:
  lastcall run --only tests.txt --shard 2/4 --url "$LASTCALL_URL" --suite api \\
    --report 'reports/{lease}.xml' -- pytest '--junitxml=reports/{lease}.xml'`;

const OPTIONS = {
  ...SPLIT_OPTIONS,
  shard: { type: 'string', default: 'auto' },
  repeats: { type: 'string', default: 'mean' },
  report: { type: 'string' },
  'max-jobs': { type: 'string' },
  timeout: { type: 'string' },
  retries: { type: 'string' },
  'max-failures': { type: 'string' },
  url: { type: 'string' },
  suite: { type: 'string' },
  build: { type: 'string' },
  backups: { type: 'boolean', default: false },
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
  report?: string;
  maxJobs: number;
  /** In seconds. */
  timeout?: number;
  retries: number;
  maxFailures?: number;
  /** Null if no service URL was given, in which case the runner uses a fixed split. */
  queue: QueueFlags | null;
}

export interface QueueFlags {
  /** The service's address, with no slash at the end. */
  url: string;
  key?: string;
  suite: string;
  build: string;
  backups: boolean;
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
  if (!command[0])
    throw new Error('Give the command after --, as in: lastcall run --only tests.txt -- pytest');
  if (flags.only === undefined)
    throw new Error('Give the names to run with --only. See lastcall run --help.');

  const split = readSplitFlags(files, flags);
  const maxJobs = readNumber('max-jobs', flags['max-jobs'], 1, Infinity, 'whole number') ?? Infinity;
  return {
    ...split,
    shard: split.shard!,
    command,
    report: flags.report,
    maxJobs: Math.min(maxJobs, LIMITS.listJobs),
    timeout: readNumber('timeout', flags.timeout, 0.001, MAX_SECONDS),
    retries: readNumber('retries', flags.retries, 0, LIMITS.retries, 'whole number') ?? 0,
    maxFailures: readNumber('max-failures', flags['max-failures'], 1, LIMITS.listJobs, 'whole number'),
    queue: readQueueFlags(flags, process.env),
  };
}

const parseFlags = (args: string[]) => parseArgs({ args, options: OPTIONS, allowPositionals: true });

function readQueueFlags(
  flags: ReturnType<typeof parseFlags>['values'],
  env: NodeJS.ProcessEnv,
): QueueFlags | null {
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
  return { url: readUrl(url), key, suite, build, backups, leaseSeconds, retrySeconds, fallback };
}

/** The error messages do not quote the URL, in case it holds a secret. */
function readUrl(text: string): string {
  const url = URL.parse(text);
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
