// The messages between `lastcall run` and a *worker*, which is a command that takes its jobs over a local socket. Each
// message is one line of JSON. docs/workers.md is the manual for those who write one.
//
//   worker → {"type": "ready", "jobs": ["a", "b"]}
//   run    → {"type": "work", "jobs": [{"name": "a"}]}
//   worker → {"type": "result", "name": "a", "passed": true}
//   run closes its side, and the worker exits
//
// A message that is not exactly right is an error, so that no slip in a worker can be read as a pass.
import { LIMITS } from '../../../limits.js';
import { isObject, tryJson } from '../../../lists/json.js';
import { quote } from '../../../refusal.js';

export interface ReadyMessage {
  type: 'ready';
  /** Every job that there is. It is not needed with --only. */
  jobs?: string[];
  /** The default for --max-failures. */
  maxFailures?: number;
}

export interface WorkMessage {
  type: 'work';
  jobs: { name: string }[];
}

export interface TestFailure {
  test: string;
  error: string;
}

export interface ResultMessage {
  type: 'result';
  name: string;
  passed: boolean;
  seconds?: number;
  message?: string;
  /** The job's failed tests, from which a message is made. */
  failures?: TestFailure[];
  /** Whether a test of a failed job passed, which shows that the machine is not broken. */
  hasPassedTest?: boolean;
  /** Whether the worker will now exit, without starting the other jobs that it was sent. */
  isLast?: boolean;
}

export type WorkerMessage = ReadyMessage | ResultMessage;

/**
 * The plug-ins make Vitest and Jest exit with this code if failed files are the only cause. Any other code then shows
 * an error besides those, as in a global teardown.
 */
export type FailedFilesExitCode = 42;

/** What `run` tells its own plug-ins, as JSON in the variable LASTCALL_PLUGIN. */
export interface PluginSettings {
  by: string;
  /** Whether a failed job may be tried again. Its failure must then be kept out of the exit code. */
  hasRetries: boolean;
  /** If an earlier start may have written a report to the same path, a word to put in this one's name. */
  asideId: string | null;
  /** What was added to each variable to load the plug-in. The plug-in takes it out again. */
  added: Record<string, string>;
}

type Check = (value: unknown) => boolean;

const isString: Check = (value) => typeof value === 'string';
const isBoolean: Check = (value) => typeof value === 'boolean';
const isName: Check = (value) => typeof value === 'string' && value !== '';
const isSeconds: Check = (value) => typeof value === 'number' && value >= 0;
const isCount: Check = (value) => Number.isInteger(value) && Number(value) >= 1;
const isFailure: Check = (value) => isObject(value) && isString(value.test) && isString(value.error);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);

/** For each type of message, its fields with their checks, and what an error calls a right value. */
const FIELDS: Record<WorkerMessage['type'], Record<string, [Check, string]>> = {
  ready: {
    jobs: [optional(listOf(isName)), 'a list of names'],
    maxFailures: [optional(isCount), 'a whole number from 1'],
  },
  result: {
    name: [isName, "a job's name"],
    passed: [isBoolean, 'true or false'],
    seconds: [optional(isSeconds), 'a number from 0'],
    message: [optional(isString), 'a string'],
    failures: [optional(listOf(isFailure)), 'a list of objects with "test" and "error"'],
    hasPassedTest: [optional(isBoolean), 'true or false'],
    isLast: [optional(isBoolean), 'true or false'],
  },
};

/** A field that is null counts as absent. Throws if the line is not a right message. */
export function parseMessage(line: string): WorkerMessage {
  const parsed = tryJson(line);
  if (!isObject(parsed) || (parsed.type !== 'ready' && parsed.type !== 'result'))
    throw new Error(
      `The worker sent ${quote(line)}. Each line must be JSON whose "type" is "ready" or "result".`,
    );
  const message = Object.fromEntries(Object.entries(parsed).filter(([, value]) => value !== null));
  for (const [field, [check, expected]] of Object.entries(FIELDS[parsed.type]))
    if (!check(message[field]))
      throw new Error(`The worker sent ${quote(line)}. Its "${field}" must be ${expected}.`);
  if (Number(message.maxFailures) > LIMITS.listJobs) delete message.maxFailures;
  return message as unknown as WorkerMessage;
}

/** The error for a right message at the wrong time. */
export function unexpected(message: WorkerMessage): Error {
  if (message.type === 'ready') return new Error('The worker said "ready" twice.');
  return new Error(
    `The worker sent a result for ${quote(message.name)}, which it was not running. Send one for each job that it is given.`,
  );
}
