import { quote } from '../refusal.js';
import type { Job } from './job.js';
import { Loads } from './loads.js';
import { machineOf } from './paper/two-machines.js';
import { POLICIES, type PolicyName } from './policies/index.js';
import type { Machines } from './setup.js';

const WITHOUT_POLICY = {
  pin: 'The job was pinned, and the policy was not asked.',
  absence: 'The other machine was not available.',
};

/**
 * Says which rule placed a job, with the numbers filled in. Null on more than two machines, where a stored job does not
 * have the other machines' loads.
 */
export function reasonFor(policy: PolicyName, machines: Machines, job: Job): string | null {
  const { allWork, machine, size, last, placedBy } = job;
  if (!allWork) return null;
  const { model } = machines;
  const [slow, fast] = [machineOf(model, 'slow'), machineOf(model, 'fast')];
  const before = new Loads(model, allWork.with(machine, allWork[machine]! - size));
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
