// An example client of a session. It posts job sizes one at a time, and prints the machine that each job is given. Then
// it prints the makespan (when the last machine finishes) and the best schedule in hindsight.
//
//   npx tsx examples/dispatch.ts 3 9 2 5 4
import type { components } from '../openapi/api.js';
import { dataOf, client } from './client.js';

const session = await dataOf(
  client.POST('/v1/sessions', { body: { speedRatio: 1.5, policy: 'guarded', strict: true } }),
);
const params = { path: { id: session.id } };

async function dispatch(size: number, last: boolean): Promise<components['schemas']['PostedJob']> {
  const job = await dataOf(client.POST('/v1/sessions/{id}/jobs', { params, body: { size, last } }));
  console.log(`run ${size} on ${job.machine}`);
  return job;
}

// The policy's guarantee needs the last job to be the largest. To ensure that on any stream, hold back the largest job
// seen so far, and send it last.
let held: number | undefined;
for (const size of process.argv.slice(2).map(Number)) {
  if (held !== undefined) await dispatch(Math.min(held, size), false);
  held = Math.max(held ?? size, size);
}
const { result } = await dispatch(held ?? 0, true);
console.log(`makespan ${result?.achieved}, optimum ${result?.optimum.value} (${result?.optimum.status})`);

const { jobs } = await dataOf(client.GET('/v1/sessions/{id}/jobs', { params }));
for (const { size, optimalMachine } of jobs)
  console.log(`the best schedule has ${size} on ${optimalMachine}`);
