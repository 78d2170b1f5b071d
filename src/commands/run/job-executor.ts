// The calls of the command on this machine, and what came of them.
import { randomBytes } from 'node:crypto';
import { countJobs, say, someOf, timeOf } from '../messages.js';
import { type Ending, runProcess } from './child-process.js';
import { namesThatFit, withNames } from './command-line.js';
import type { RunFlags } from './flags.js';
import { expectReport, type Times } from './report.js';

export interface Call {
  /** A queue numbers its leases, and a fixed split its calls. */
  kind: 'Lease' | 'Call';
  number: number;
  names: string[];
}

export interface Outcome {
  passed: boolean;
  seconds: number;
  times: Times;
}

export class Calls {
  readonly passed = new Set<string>();
  readonly failed: Call[] = [];

  constructor(
    private readonly flags: RunFlags,
    readonly interrupt: AbortSignal,
  ) {}

  /** The most of these names that one call may have. */
  capacityFor(names: string[]): number {
    return Math.min(this.flags.maxJobs, namesThatFit(this.flags.command, names));
  }

  /** Null if `needless` stopped it, which says nothing about its jobs. */
  async make(call: Call, needless?: AbortSignal): Promise<Outcome | null> {
    const { kind, number, names } = call;
    const { command, report, reading, shard, timeout } = this.flags;
    // Numbers alone come again after a fallback, in a rerun of a shard, and in a queue that was made anew.
    const word = `${shard + 1}-${number}-${randomBytes(4).toString('hex')}`;
    const withWord = (text: string): string => text.replaceAll('{lease}', word);
    const readTimes = report ? await expectReport(withWord(report), names, reading) : null;

    say(`${kind} ${number} has ${countJobs(names.length)}: ${someOf(names, 3)}`);
    const overdue = timeout === undefined ? undefined : AbortSignal.timeout(Math.ceil(1000 * timeout));
    const stop = AbortSignal.any([this.interrupt, needless ?? [], overdue ?? []].flat());
    const start = performance.now();
    const ending = await runProcess(withNames(command.map(withWord), names), stop);
    const seconds = (performance.now() - start) / 1000;
    this.interrupt.throwIfAborted();

    if (ending === 'stopped' && stop.reason !== overdue?.reason) return null;
    const passed = ending === 0;
    if (passed) for (const name of names) this.passed.add(name);
    else {
      this.failed.push(call);
      say(`${kind} ${number} FAILED after ${timeOf(seconds)}: ${faultOf(ending)}.`);
    }
    return { passed, seconds, times: (ending !== 'stopped' && (await readTimes?.())) || new Map() };
  }
}

function faultOf(ending: Ending): string {
  if (ending === 'stopped') return 'it ran past --timeout, and was stopped';
  return typeof ending === 'number'
    ? `the command exited with ${ending}`
    : `the command was killed by ${ending}`;
}
