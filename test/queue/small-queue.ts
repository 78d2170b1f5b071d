// A queue in memory that a test steps through by hand.
import { offerWork } from '../../src/queue/protocol/leases.js';
import { recordResults } from '../../src/queue/protocol/results.js';
import {
  expireWorkers,
  join,
  leave,
  recordHeartbeat,
  requireWorker,
} from '../../src/queue/protocol/workers.js';
import { newQueueState } from '../support/queue-simulation.js';

/**
 * A queue with two equal machines, unless `machineCount` says otherwise. Each `next` takes half a second, and `silence`
 * lets every worker expire.
 */
export function queueOf(sizes, { machineCount = 2, ...settings } = {}) {
  const machines = Array.from({ length: machineCount }, (_, i) => ({ name: `${i + 1}`, speed: 1 }));
  const jobs = Object.entries(sizes).map(([name, size]) => ({ name, size }));
  const state = newQueueState({ jobs, machines, startupSeconds: 0 }, { leaseSeconds: 10, ...settings });
  let now = 0;
  return {
    state,
    statusOf: (name) => state.jobStatuses[jobs.findIndex((job) => job.name === name)],
    silence() {
      now += 10;
      expireWorkers(state, now - 10, now);
    },
    join(machine, fields = {}) {
      const id = `worker ${state.workerCount}`;
      join(state, { id, machine, maxJobs: 1, key: null, fingerprint: null, ...fields }, now);
      /**
       * Reports a lease, if one is given, and returns the verdict, 'wait', 'dismissed', or the next lease's number and
       * names. `outcomes` gives each job `true`, `false` or the fields of its result.
       */
      function next(lease = null, outcomes = {}, more = {}) {
        now += 0.5;
        const results = Object.entries(outcomes).map(([name, value]) =>
          Object.assign({ name }, typeof value === 'boolean' ? { passed: value } : value),
        );
        if (lease) recordResults(state, requireWorker(state, id), { lease, results, ...more }, now);
        recordHeartbeat(state, requireWorker(state, id), now);
        const reply = offerWork(state, requireWorker(state, id), now);
        if (reply.state !== 'work') return reply.verdict ?? reply.state;
        return [reply.lease.number, ...reply.lease.jobs.map((job) => jobs[job].name)];
      }
      return { next, leave: () => leave(state, id, now) };
    },
  };
}
