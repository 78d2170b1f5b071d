// Records a release for test/upgrade: tsx scripts/record-release.ts <built checkout> <folder>
// It needs pg_dump, and DATABASE_URL for a database with no schema called "released".
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { randomSizes } from '../bench/instances.js';
import { freePort } from '../src/db/embedded/free-port.js';

interface Call {
  method: 'GET' | 'POST';
  path: string;
  headers?: Record<string, string>;
  body?: string;
}

const [checkout, folder] = process.argv.slice(2) as [string, string];
const databaseUrl = process.env.DATABASE_URL!;
const port = await freePort();

async function send({
  method,
  path,
  headers,
  body,
}: Call): Promise<{ status: number; replayed: boolean; reply: unknown }> {
  const response = await fetch(`http://127.0.0.1:${port}${path}`, {
    method,
    headers: { authorization: 'Bearer secret', ...headers },
    body,
  });
  const isJson = response.headers.get('content-type')?.includes('json');
  const reply = await (isJson ? response.json() : response.text());
  return { status: response.status, replayed: response.headers.has('idempotent-replayed'), reply };
}

/** Runs the release for the time of `work`, and then kills it, so that its searches stay pending. */
async function withRelease(searchMs: number, work: () => Promise<void>): Promise<void> {
  const env = {
    DATABASE_URL: `${databaseUrl}?schema=released`,
    API_KEYS: 'ci:secret',
    PORT: `${port}`,
    SOLVER_TIME_LIMIT_MS: `${searchMs}`,
  };
  const release = spawn(process.execPath, [join(checkout, 'dist/main.js')], { env, stdio: 'ignore' });
  try {
    while (!(await send({ method: 'GET', path: '/readyz' }).catch(() => null))) await sleep(100);
    await work();
  } finally {
    release.kill('SIGKILL');
    await once(release, 'exit');
  }
}

const keyed: Call[] = [];

function post(path: string, body: object | string, key?: string): Call {
  const type = typeof body === 'string' ? 'text/csv' : 'application/json';
  const headers = { 'content-type': type, ...(key && { 'idempotency-key': key }) };
  const call: Call = {
    method: 'POST',
    path,
    headers,
    body: typeof body === 'string' ? body : JSON.stringify(body),
  };
  if (key) keyed.push(call);
  return call;
}

const get = (path: string, accept = 'application/json'): Call => ({
  method: 'GET',
  path,
  headers: { accept },
});
const sessions: Record<string, string> = {};

async function store(name: string, setup: object, jobs: object | string, query = ''): Promise<void> {
  const { reply } = await send(post('/v1/sessions', { name, ...setup }, name));
  sessions[name] = `/v1/sessions/${(reply as { id: string }).id}`;
  await send(post(`${sessions[name]}/jobs`, { size: '0.5', name: '=first' }, 'job'));
  await send(post(`${sessions[name]}/jobs/batch?${query}`, jobs, 'batch'));
}

const fastFirst = [
  { name: 'gpu', speed: 7 },
  { name: 'cpu', speed: '2.5' },
];
const wide = (count: number): object => ({ jobs: randomSizes(count, 2n ** 59n, 'release').map(String) });

await withRelease(0, async () => {
  await store('bounded', { speedRatio: 1.7, objective: 'max-min' }, wide(12), 'last=true&wait=60');
});
await withRelease(60_000, async () => {
  await store('open alpha', { speedRatio: 1.5, strict: true }, { jobs: [3, '0.1', 8, 2] });
  await store(
    'open guarded',
    { machines: fastFirst, policy: 'guarded', objective: 'max-min' },
    'test,duration\na,4\nb,9\nc,1',
  );
  await store('open greedy', { speedRatio: 1, policy: 'greedy' }, 'name;size\nä;1,5\nb;2');
  await store(
    'closed',
    { machines: fastFirst, policy: 'fast-only' },
    { jobs: [5, 1, 4, 7] },
    'last=true&wait=60',
  );
  await store('closed by hand', { speedRatio: 2, objective: 'max-min' }, { jobs: [4, 1] });
  await send(post(`${sessions['closed by hand']}/close?wait=60`, {}));
  await store('half searched', { speedRatio: 1.5 }, wide(50), 'last=true&wait=0.3');
  await store('pending', { speedRatio: 3 }, { jobs: [6, 2, 9] }, 'last=true&wait=0');
});

const dump = execFileSync('pg_dump', ['--schema=released', '--inserts', '--no-owner', databaseUrl], {
  encoding: 'utf8',
});
// Without comments and psql's own commands, so that any client can run it.
writeFileSync(join(folder, 'dump.sql'), dump.replace(/^(--|\\).*\n/gm, '').replace(/\n{3,}/g, '\n\n'));

const paths = Object.values(sessions);
const open = Object.keys(sessions)
  .filter((name) => name.startsWith('open'))
  .map((name) => sessions[name]!);
const steps: Record<string, Call[]> = {
  'finishes its pending searches': paths.map((path) => get(`${path}/result?wait=60`)),
  'reads the same': [
    get('/v1/sessions'),
    ...paths.flatMap((path) => [get(`${path}/jobs?limit=20`), get(`${path}/jobs`, 'text/csv')]),
  ],
  'replays its keys': [...keyed, post(`${open[0]}/jobs`, { size: 1 }, 'job')],
  'goes on with its sessions': [
    ...open.flatMap((path) =>
      [{ size: 2.5 }, { size: 6 }, { size: 1, last: true }, { size: 9, last: true }].map((job) =>
        post(`${path}/jobs?wait=60`, job),
      ),
    ),
    post(`${sessions.bounded}/optimum?wait=60`, { timeLimitMs: 60_000 }),
  ],
};
await withRelease(60_000, async () => {
  const recorded: Record<string, object[]> = {};
  for (const [step, calls] of Object.entries(steps)) {
    recorded[step] = [];
    for (const call of calls) recorded[step].push({ ...call, ...(await send(call)) });
  }
  writeFileSync(join(folder, 'replies.json'), JSON.stringify(recorded));
});
copyFileSync(join(checkout, 'openapi/openapi.json'), join(folder, 'openapi.json'));
