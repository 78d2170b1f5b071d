import { describe, expect, test } from 'vitest';
import { sql } from '../support/database.js';
import { eventually, useService } from '../support/service.js';
import { recordingOf, RELEASES, restoreDatabase } from './releases.js';

const JOB_ROWS = `
  SELECT jobs.ctid, jobs.xmin::text, (session_id, seq, machine, last, size, jobs.work, jobs.name)::text
  FROM jobs JOIN sessions ON id = session_id
  WHERE owner <> ':deleted' ORDER BY session_id, seq`;
const DELETED_JOBS = `SELECT seq FROM sessions LEFT JOIN jobs ON id = session_id WHERE owner = ':deleted'`;

/** Restores a release's database, notes what it holds, and starts today's service on it. */
async function upgradeFrom(release) {
  const DATABASE_URL = await restoreDatabase(release);
  const query = (text, values?) => sql(DATABASE_URL, text, values);
  const before = { jobs: await query(JOB_ROWS), deletedJobs: await query(DELETED_JOBS) };
  const { url } = await useService({ DATABASE_URL, API_KEYS: 'ci:secret' });

  async function send({ method, path, headers, body }) {
    const response = await fetch(url + path, {
      method,
      headers: { authorization: 'Bearer secret', ...headers },
      body,
    });
    const isJson = response.headers.get('content-type').includes('json');
    const reply = await (isJson ? response.json() : response.text());
    return { status: response.status, replayed: response.headers.has('idempotent-replayed'), reply };
  }

  const post = (path, body, headers = {}) =>
    send({
      method: 'POST',
      path,
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify(body),
    });
  return { before, query, send, post };
}

const upgraded = {};
for (const release of RELEASES) upgraded[release] = await upgradeFrom(release);

describe.each(RELEASES)('a database of release %s', (release) => {
  const { before, query, send } = upgraded[release];

  test('is migrated without touching a job', async () => {
    expect(before.jobs.length).toBeGreaterThan(50);
    expect(await query(JOB_ROWS)).toEqual(before.jobs);
  });

  const recorded = JSON.parse(recordingOf(release, 'replies.json'), (key, value) =>
    key === 'requestId' ? undefined : value,
  );

  // Fields may be added. Lists must keep their length, so a session gains no row for a later policy.
  test.each(Object.entries(recorded))('%s', async (_, exchanges) => {
    for (const { status, replayed, reply, ...call } of exchanges) {
      expect(await send(call), `${call.method} ${call.path}`).toMatchObject({ status, replayed, reply });
    }
  });
});

test.each(RELEASES.slice(1))('a deletion that release %s left halfway is finished', async (release) => {
  const { before, query } = upgraded[release];
  expect(before.deletedJobs).toHaveLength(5);
  await eventually(() => query(DELETED_JOBS)).toEqual([]);
});

/** What a release sends to put a first job of size 4 on the first machine. */
function storeFirstJob(query, id, { work, jobWork = work, slowWorkByPolicy, keys = null }) {
  const change = {
    id,
    countBefore: 0,
    jobCount: 1,
    jobCounts: work.map((_, machine) => Number(machine === 0)),
    work,
    largest: '4',
    slowWorkByPolicy,
    promiseKept: false,
  };
  const job = { id, seq: 1, machine: 0, last: false, size: '4', work: jobWork };
  return query('SELECT store_jobs($1, $2, $3, 2000)', [
    JSON.stringify([change]),
    JSON.stringify([job]),
    keys && JSON.stringify(keys),
  ]);
}

describe('a write from a replica of 4c5d624 that still runs', () => {
  const { query, post } = upgraded['4c5d624'];
  const write = {
    work: ['4', '0'],
    slowWorkByPolicy: { alpha: '4', guarded: '4', greedy: '4', 'fast-only': '0' },
  };

  test('is taken on two machines', async () => {
    const { id } = (await post('/v1/sessions', { speedRatio: 1.5 })).reply;
    await storeFirstJob(query, id, write);
    const { reply } = await post(`/v1/sessions/${id}/jobs?wait=60`, { size: 5, last: true });
    expect(reply).toMatchObject({ seq: 2, loads: [6, 5], result: { policies: { length: 4 } } });
  });

  test('is refused on three', async () => {
    const { id } = (await post('/v1/sessions', { speeds: [1, 1, 1] })).reply;
    await expect(storeFirstJob(query, id, write)).rejects.toMatchObject({
      constraint: 'sessions_one_entry_for_each_machine',
    });
    expect(await query('SELECT FROM jobs WHERE session_id = $1', [id])).toEqual([]);
  });
});

test('a write from a replica of 1de185b that still runs is taken on three machines, with its key', async () => {
  const { query, post } = upgraded['1de185b'];
  const { id } = (await post('/v1/sessions', { speeds: [4, 2, 1] })).reply;
  // As that release stores it for {"size": 4}.
  const fingerprint = 'RLmOLcr1l9xCsFQ_IpkDg9BjySBi3noRvkTsd2vXXDo';
  await storeFirstJob(query, id, {
    work: ['4', '0', '0'],
    jobWork: ['4'],
    slowWorkByPolicy: { greedy: '0 0', 'fast-only': '0 0', reserve: '4 0' },
    keys: [{ id, key: 'k', otherSpelling: '"k"', fingerprint, firstSeq: 1, jobCount: 1 }],
  });
  const jobs = `/v1/sessions/${id}/jobs?wait=60`;
  expect(await post(jobs, { size: 4 }, { 'idempotency-key': '"k"' })).toMatchObject({
    replayed: true,
    reply: { seq: 1, machine: '1', finish: 1 },
  });
  expect((await post(jobs, { size: 12, last: true })).reply).toMatchObject({
    seq: 2,
    finish: 4,
    result: { achieved: 4, optimum: { value: 3 } },
  });
});

describe('a write from a replica of 20ab07e that still runs', () => {
  const { query, post, send } = upgraded['20ab07e'];
  const write = {
    work: ['4', '0'],
    slowWorkByPolicy: { alpha: '4', guarded: '4', greedy: '0', 'fast-only': '0', reserve: '4' },
  };
  const jobCountAfterWrite = async (setup, prepare = async (_session) => {}) => {
    const { id } = (await post('/v1/sessions', setup)).reply;
    await prepare(`/v1/sessions/${id}`);
    await storeFirstJob(query, id, write);
    return (await query('SELECT FROM jobs WHERE session_id = $1', [id])).length;
  };

  test("is taken by a session with the paper's α", async () => {
    expect(await jobCountAfterWrite({ speedRatio: 1.5 })).toBe(1);
  });

  test('is not taken by a session with an α of its own, which that release cannot know', async () => {
    expect(await jobCountAfterWrite({ speedRatio: 1.5, alpha: 0.1 })).toBe(0);
  });

  test('is not taken while a machine is out', async () => {
    const headers = { 'content-type': 'application/json' };
    const takeOut = async (session) => {
      await send({ method: 'PATCH', path: `${session}/machines/slow`, headers, body: '{"available":false}' });
    };
    expect(await jobCountAfterWrite({ speedRatio: 1.5 }, takeOut)).toBe(0);
  });
});
