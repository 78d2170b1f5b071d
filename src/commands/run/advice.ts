// Turns the statistics of a finished queue into lines for the CI log: how long the run took compared with the optimum,
// and what held it up. That can be a slow machine, one very long job, or the time to start the test command.
import type { QueueResult } from '../../http/schemas/queues.js';
import { formatDuration } from '../messages.js';

/**
 * A machine is reported as slow if its ratio of measured to declared speed is below this fraction of the median ratio.
 * Identical machines differ by less. If it is raised, ordinary noise gets reported.
 */
const SLOW_MACHINE_RATIO = 2 / 3;
/** A job is reported if it alone takes this fraction of the run's duration. If it is raised, fewer jobs are. */
const LONG_JOB_SHARE = 0.8;
/** Startup is reported if it takes this fraction of the machines' busy time. If it is raised, that happens less. */
const COSTLY_STARTUP_SHARE = 0.25;

/** `troubled` names the machines that were lost or broken, whose measured speeds mean nothing. */
export function adviceOn(result: QueueResult, troubled: string[] = []): string[] {
  return [timeTaken(result), ...slowMachines(result, troubled), ...longJob(result), ...costlyStartup(result)];
}

function timeTaken({ achieved, optimum: { status, value, bound }, fixedPlan }: QueueResult): string {
  const took = `The queue took ${formatDuration(achieved)}.`;
  if (value === null)
    return `${took} Its optimum is still being computed, and will be on the page of the queue.`;
  const [lower, upper] = [formatDuration(bound ?? value), formatDuration(value)];
  const optimum = status === 'optimal' || lower === upper ? upper : `${lower} to ${upper}`;
  const fixed = fixedPlan === null ? '' : `, and a fixed split ${formatDuration(fixedPlan)}`;
  return `${took} Estimated from the measured speeds, the optimum is ${optimum}${fixed}.`;
}

/** Compares each measured speed with the declared one, so a machine that was declared slow is not reported. */
function slowMachines({ machines }: QueueResult, troubled: string[]): string[] {
  const ratios = machines.flatMap(({ name, speed, measuredSpeed }) =>
    measuredSpeed === null || troubled.includes(name) ? [] : { name, ratio: measuredSpeed / speed },
  );
  // Of two middle values the higher counts, so that the slower of two machines is compared with the faster.
  const typical = ratios.map(({ ratio }) => ratio).sort((a, b) => a - b)[ratios.length >> 1]!;
  return ratios
    .filter(({ ratio }) => ratio < SLOW_MACHINE_RATIO * typical)
    .map(
      ({ name, ratio }) =>
        `Machine ${name} seems slow: it took about ${(typical / ratio).toFixed(1)} times as long as expected.`,
    );
}

function longJob({ achieved, longestJob: job, machines }: QueueResult): string[] {
  if (!job || machines.length === 1 || job.seconds < LONG_JOB_SHARE * achieved) return [];
  return [
    `${job.name} alone takes ${formatDuration(job.seconds)}, so more runners would not help. Split it up.`,
  ];
}

/** Each lease (a batch of jobs) starts the command once. One start for each machine cannot be avoided. */
function costlyStartup({ leaseCount, leaseCost, machines }: QueueResult): string[] {
  const busy = machines.reduce((sum, machine) => sum + machine.busy, 0);
  if (
    !leaseCost ||
    !leaseCount ||
    leaseCount <= machines.length ||
    leaseCount * leaseCost < COSTLY_STARTUP_SHARE * busy
  )
    return [];
  return [
    `Starting the command takes about ${formatDuration(leaseCost)}, and it was started ${leaseCount} times. A quicker start would help.`,
  ];
}
