// What a finished round's figures mean for the person who reads the log.
import type { QueueResult } from '../../http/schemas/queues.js';
import { formatDuration } from '../messages.js';

/** Alike machines differ by less, beside the middle one. */
const SLOW_MACHINE_RATIO = 2 / 3;
/** The part of the whole time from which one job, or starting the command, is what holds a build up. */
const LONG_JOB_SHARE = 0.8;
const COSTLY_STARTUP_SHARE = 0.25;

export function adviceOn(result: QueueResult): string[] {
  return [timeTaken(result), ...slowMachines(result), ...longJob(result), ...costlyStartup(result)];
}

function timeTaken({ achieved, optimum: { status, value, bound }, fixedPlan }: QueueResult): string {
  const took = `The queue took ${formatDuration(achieved)}.`;
  if (value === null) return `${took} Its optimum will be on the page.`;
  const [lower, upper] = [formatDuration(bound ?? value), formatDuration(value)];
  const optimum = status === 'optimal' || lower === upper ? upper : `${lower} to ${upper}`;
  const fixed = fixedPlan === null ? '' : `, and a fixed split ${formatDuration(fixedPlan)}`;
  return `${took} Estimated from the measured speeds, the optimum is ${optimum}${fixed}.`;
}

/** Beside what was declared, since a machine that is known to be slow is no news. */
function slowMachines({ machines }: QueueResult): string[] {
  const ratios = machines.flatMap(({ name, speed, measuredSpeed }) =>
    measuredSpeed === null ? [] : { name, ratio: measuredSpeed / speed },
  );
  const median = ratios.map(({ ratio }) => ratio).sort((a, b) => a - b)[ratios.length >> 1]!;
  return ratios
    .filter(({ ratio }) => ratio < SLOW_MACHINE_RATIO * median)
    .map(
      ({ name, ratio }) =>
        `Machine ${name} seems slow: it took about ${(median / ratio).toFixed(1)} times as long as expected.`,
    );
}

function longJob({ achieved, longestJob: job, machines }: QueueResult): string[] {
  if (!job || machines.length === 1 || job.seconds < LONG_JOB_SHARE * achieved) return [];
  return [
    `${job.name} alone takes ${formatDuration(job.seconds)}, so more runners would not help. Split it up.`,
  ];
}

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
