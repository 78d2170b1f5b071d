// Times the reads with which the web page shows the largest session and the largest queue. Each search matches nothing,
// so it reads every job, which is its worst case.
import { LIMITS } from '../../src/limits.js';
import type { NextReply } from '../../src/queue/protocol/leases.js';
import { median } from '../report.js';
import { newSession, onMachines, post, type Target } from './targets.js';

const ROUNDS = 5;

const jobs = Array.from({ length: LIMITS.listJobs }, (_, i) => [`test/file_${i}.py`, 1 + (i % 97)]);

async function fullSession(target: Target): Promise<string> {
  const url = target.url + (await newSession(target, onMachines(8)));
  for (let done = 0; done < LIMITS.sessionJobs; done += jobs.length)
    await post(`${url}/jobs/batch`, { jobs });
  return url;
}

async function finishedQueue(target: Target): Promise<string> {
  const send = async <Reply>(url: string, body: object): Promise<Reply> =>
    JSON.parse(await post(url, body)) as Reply;
  const { id } = await send<{ id: string }>(`${target.url}/v1/queues`, {
    speeds: [1],
    startupSeconds: 1e6,
    jobs,
  });
  const url = `${target.url}/v1/queues/${id}`;
  const worker = await send<{ id: string }>(`${url}/workers`, { machine: '1', maxJobs: 10_000 });
  for (let body = {}; ;) {
    const next = await send<NextReply>(`${url}/workers/${worker.id}/next`, body);
    if (next.state === 'finished') return url;
    body =
      next.state === 'work'
        ? { lease: next.lease, results: next.jobs.map((job) => ({ ...job, passed: true })) }
        : {};
  }
}

async function millisecondsOf(url: string): Promise<string> {
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const started = performance.now();
    const reply = await fetch(url);
    const text = await reply.text();
    if (!reply.ok) throw new Error(`${url} answered ${text}`);
    times.push(performance.now() - started);
  }
  return median(times).toFixed(0);
}

/** Returns a row for each kind of read, with its time on the session and on the queue. */
export async function pageReads(target: Target): Promise<string[][]> {
  const [session, queue] = [await fullSession(target), await finishedQueue(target)];
  // The first request for the chart would start this search, which would then compete with the reads.
  await fetch(`${queue}/result?wait=60`);
  const reads: [string, string | null, string | null][] = [
    ['The summary', '', ''],
    ['A page of jobs', '/jobs?limit=15&order=newest', '/jobs?limit=15'],
    ['A search', '/jobs?search=nothing&order=newest', '/jobs?search=nothing'],
    ["The newest job's reason", `/jobs/${LIMITS.sessionJobs}?explain=true`, null],
    ['The flaky jobs', null, '/jobs?flaky=true'],
    ['The chart', '/schedule.svg', '/schedule.svg'],
  ];
  const rows = [];
  for (const [name, ofSession, ofQueue] of reads) {
    const timeOf = async (url: string, path: string | null): Promise<string> =>
      path === null ? '' : millisecondsOf(url + path);
    rows.push([name, await timeOf(session, ofSession), await timeOf(queue, ofQueue)]);
  }
  return rows;
}
