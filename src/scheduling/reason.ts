// Says which rule placed a job of a session, with the numbers filled in. Each policy words its own rule.
import { formatNumber } from '../number-format.js';
import { quote } from '../refusal.js';
import type { Job } from './job.js';
import { Loads } from './loads.js';
import type { Work } from './model.js';
import { machineOf } from './paper/two-machines.js';
import { POLICIES, type PolicyName, PolicyRun } from './policies/index.js';
import type { Machines } from './setup.js';

const WITHOUT_POLICY = {
  pin: 'The job was pinned, and the policy was not asked.',
  absence: 'The other machine was not available.',
};

/** Null on more than two machines, where most stored jobs do not have the other machines' loads. */
export function reasonFor(policy: PolicyName, machines: Machines, job: Job): string | null {
  const { allWork, machine, size, last, placedBy } = job;
  if (allWork?.length !== 2) return null;
  const { model } = machines;
  const [slow, fast] = [machineOf(model, 'slow'), machineOf(model, 'fast')];
  const before = new Loads(model, workBefore(job, allWork));
  const shown = {
    m1: machines.timeOn(slow, before.workOn(slow)),
    m2: machines.timeOn(fast, before.workOn(fast)),
    p: machines.timeOn(fast, size),
    sp: machines.timeOn(slow, size),
  };
  const side = machine === fast ? 'fast' : 'slow';
  const rule =
    placedBy === 'policy'
      ? POLICIES[policy].explain(model, { before, size, last, side, shown })
      : WITHOUT_POLICY[placedBy];
  const name = machines.nameOf(machine);
  return `${rule} So the job went to the ${side} machine${name === side ? '' : `, ${quote(name)}`}.`;
}

/** The reason on three or more machines. `allWork` is the work of each machine once the job had been placed. */
export function reasonAmongMany(policy: PolicyName, machines: Machines, job: Job, allWork: Work): string {
  return `${ruleAmongMany(policy, machines, job, allWork)} So the job went to ${quote(machines.nameOf(job.machine))}.`;
}

function ruleAmongMany(policy: PolicyName, machines: Machines, job: Job, allWork: Work): string {
  const { machine, size, last, placedBy, ownWork } = job;
  if (placedBy === 'pin') return WITHOUT_POLICY.pin;
  if (placedBy === 'absence') return 'No other machine was available.';

  const showTime = (on: number, work: bigint): string =>
    `${formatNumber(machines.timeOn(on, work))} on ${quote(machines.nameOf(on))}`;
  const run = new PolicyRun(policy, machines.model, workBefore(job, allWork));
  const freeChoice = run.choose(size, last);
  // A session does not record when a machine was out. But only that can have kept the policy from its own choice.
  if (freeChoice !== machine)
    return `A machine was out at the time, or the policy would have picked ${quote(machines.nameOf(freeChoice))}. It chose among the available machines, and the job would finish at ${showTime(machine, ownWork)}.`;
  return POLICIES[policy].explainAmongMany!(machines.model, {
    before: run.loads,
    size,
    last,
    machine,
    showTime,
  });
}

function workBefore({ machine, size }: Job, allWork: Work): Work {
  return allWork.with(machine, allWork[machine]! - size);
}
