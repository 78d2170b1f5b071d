// Measures how many leases a second the service can grant. The jobs take no time, and each lease holds one, so only the
// queue's own overhead counts.
import type { NextReply } from '../../src/queue/protocol/leases.js';
import { median } from '../report.js';
import { post, type Target } from './targets.js';

const LEASES = 1500;
const ROUNDS = 3;

interface Load {
  jobs: number;
  machines: number;
  replicas: Target[];
}

/** Returns the leases granted per second. Requests go to the replicas in rotation. */
async function rateOf({ jobs, machines, replicas }: Load): Promise<number> {
  let turn = 0;
  const send = async <Reply>(path: string, body: object): Promise<Reply> =>
    JSON.parse(await post(`${replicas[turn++ % replicas.length]!.url}/v1/queues${path}`, body)) as Reply;
  const { id } = await send<{ id: string }>('', {
    speeds: Array.from({ length: machines }, () => 1),
    jobs: Array.from({ length: jobs }, (_, i) => [`test/file_${i}.py`, 1 + (i % 97)]),
  });
  const paths = await Promise.all(
    Array.from({ length: machines }, async (_, i) => {
      const worker = await send<{ id: string }>(`/${id}/workers`, { machine: `${i + 1}` });
      return `/${id}/workers/${worker.id}/next?wait=0.1`;
    }),
  );

  let leases = 0;
  const started = performance.now();
  await Promise.all(
    paths.map(async (path) => {
      for (let body = {}; leases < LEASES;) {
        const next = await send<NextReply>(path, body);
        body =
          next.state === 'work' ? { lease: next.lease, results: [{ ...next.jobs[0], passed: true }] } : {};
        if (next.state === 'work') leases++;
      }
    }),
  );
  const rate = (1000 * leases) / (performance.now() - started);
  await fetch(`${replicas[0]!.url}/v1/queues/${id}`, { method: 'DELETE' });
  return rate;
}

/**
 * Measures the loads in turn, `ROUNDS` times over. Each row ends with its median rate and median ratio to the first.
 */
export async function leaseRates(first: Target, second: Target): Promise<(string | number)[][]> {
  const usual = { jobs: 5000, machines: 16, replicas: [first] };
  const loads = [
    usual,
    { ...usual, jobs: 100_000 },
    { ...usual, machines: 1 },
    { ...usual, machines: 256 },
    { ...usual, replicas: [first, second] },
  ];
  const rounds: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) {
    rounds.push([]);
    for (const load of loads) rounds[round]!.push(await rateOf(load));
  }
  return loads.map(({ jobs, machines, replicas }, i) => [
    jobs,
    machines,
    replicas.length,
    median(rounds.map((rates) => rates[i]!)).toFixed(0),
    median(rounds.map((rates) => rates[i]! / rates[0]!)).toFixed(2),
  ]);
}
