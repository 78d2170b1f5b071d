// 4c5d624/ holds a database that this release made, and what it answered from there on. See scripts/record-release.ts.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { newDatabaseUrl, sql } from '../support/database.js';
import { useService } from '../support/service.js';

const fixture = (name) => readFileSync(new URL(`4c5d624/${name}`, import.meta.url), 'utf8');

const DATABASE_URL = newDatabaseUrl();
const schema = `"${new URL(DATABASE_URL).searchParams.get('schema')}"`;
await sql(DATABASE_URL, fixture('dump.sql').replaceAll(/'released'|\breleased\b/g, schema));

const JOB_ROWS = 'SELECT ctid, xmin::text, jobs::text FROM jobs ORDER BY session_id, seq';
const releasedJobs = await sql(DATABASE_URL, JOB_ROWS);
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

describe('a database of release 4c5d624', () => {
  test('is migrated without touching a job', async () => {
    expect(releasedJobs.length).toBeGreaterThan(50);
    expect(await sql(DATABASE_URL, JOB_ROWS)).toEqual(releasedJobs);
  });

  const recorded = JSON.parse(fixture('replies.json'), (key, value) =>
    key === 'requestId' ? undefined : value,
  );

  // Fields may be added. Lists must keep their length, so these sessions gain no row for `reserve`.
  test.each(Object.entries(recorded))('%s', async (_, exchanges) => {
    for (const { status, replayed, reply, ...call } of exchanges) {
      expect(await send(call), `${call.method} ${call.path}`).toMatchObject({ status, replayed, reply });
    }
  });
});

describe("the release's write, from a replica that still runs", () => {
  const post = (path, body) =>
    send({
      method: 'POST',
      path,
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });

  /** What it sends to put a first job of size 4 on the first of two machines. */
  function storeFirstJob(id) {
    const slowWorkByPolicy = { alpha: '4', guarded: '4', greedy: '4', 'fast-only': '0' };
    const work = ['4', '0'];
    const change = {
      id,
      countBefore: 0,
      jobCount: 1,
      jobCounts: [1, 0],
      work,
      largest: '4',
      slowWorkByPolicy,
      promiseKept: false,
    };
    const job = { id, seq: 1, machine: 0, last: false, size: '4', work };
    return sql(DATABASE_URL, 'SELECT store_jobs($1, $2, NULL, 2000)', [
      JSON.stringify([change]),
      JSON.stringify([job]),
    ]);
  }

  test('is taken on two machines', async () => {
    const { id } = (await post('/v1/sessions', { speedRatio: 1.5 })).reply;
    await storeFirstJob(id);
    const { reply } = await post(`/v1/sessions/${id}/jobs?wait=60`, { size: 5, last: true });
    expect(reply).toMatchObject({ seq: 2, loads: [6, 5], result: { policies: { length: 4 } } });
  });

  test('is refused on three', async () => {
    const { id } = (await post('/v1/sessions', { speeds: [1, 1, 1] })).reply;
    await expect(storeFirstJob(id)).rejects.toMatchObject({
      constraint: 'sessions_one_entry_for_each_machine',
    });
    expect(await sql(DATABASE_URL, 'SELECT FROM jobs WHERE session_id = $1', [id])).toEqual([]);
  });
});
