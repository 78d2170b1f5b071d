// What a finished round's figures mean for the person who reads the log.
import type { QueueResult } from '../../http/schemas/queues.js';
import { timeOf } from '../messages.js';

/** Alike machines differ by less, beside the middle one. */
const SLOW = 2 / 3;
/** The part of the whole time from which one job, or starting the command, is what holds a build up. */
const LONG_JOB = 0.8;
const COSTLY_STARTS = 0.25;

export function adviceOn(result: QueueResult): string[] {
  return [timeTaken(result), ...slowMachines(result), ...longJob(result), ...costlyStarts(result)];
}

function timeTaken({ achieved, optimum: { status, value, bound }, fixedPlan }: QueueResult): string {
  const took = `The queue took ${timeOf(achieved)}.`;
  if (value === null) return `${took} Its optimum will be on the page.`;
  const [least, most] = [timeOf(bound ?? value), timeOf(value)];
  const optimum = status === 'optimal' || least === most ? most : `${least} to ${most}`;
  const fixed = fixedPlan === null ? '' : `, and a fixed split ${timeOf(fixedPlan)}`;
  return `${took} Estimated from the measured speeds, the optimum is ${optimum}${fixed}.`;
}

/** Beside what was declared, since a machine that is known to be slow is no news. */
function slowMachines({ machines }: QueueResult): string[] {
  const paces = machines.flatMap(({ name, speed, measuredSpeed }) =>
    measuredSpeed === null ? [] : { name, pace: measuredSpeed / speed },
  );
  const middle = paces.map(({ pace }) => pace).sort((a, b) => a - b)[paces.length >> 1]!;
  return paces
    .filter(({ pace }) => pace < SLOW * middle)
    .map(
      ({ name, pace }) =>
        `Machine ${name} seems slow: it took about ${(middle / pace).toFixed(1)} times as long as expected.`,
    );
}

function longJob({ achieved, longestJob: job, machines }: QueueResult): string[] {
  if (!job || machines.length === 1 || job.seconds < LONG_JOB * achieved) return [];
  return [`${job.name} alone takes ${timeOf(job.seconds)}, so more runners would not help. Split it up.`];
}

function costlyStarts({ leaseCount, leaseCost, machines }: QueueResult): string[] {
  const busy = machines.reduce((sum, machine) => sum + machine.busy, 0);
  if (
    !leaseCost ||
    !leaseCount ||
    leaseCount <= machines.length ||
    leaseCount * leaseCost < COSTLY_STARTS * busy
  )
    return [];
  return [
    `Starting the command takes about ${timeOf(leaseCost)}, and it was started ${leaseCount} times. A quicker start would help.`,
  ];
}
