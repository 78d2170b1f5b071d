import { describe, expect, test } from 'vitest';
import { connect, sql } from '../../support/database.js';
import { eventually, expectProblem, useService } from '../../support/service.js';
import { expectStoredStreamHolds } from '../../support/stored-stream.js';

const one = await useService();
const two = await useService({ DATABASE_URL: one.databaseUrl });
const { api } = one;
const replica = (i) => (i % 2 === 0 ? one : two).api;
const times = (count, request) => Promise.all(Array.from({ length: count }, (_, i) => request(i)));
const keyed = (client, path, key, body) => client.post(path).set('Idempotency-Key', key).send(body);

test('posts through two replicas get one order, and nothing follows the last job', async () => {
  const session = await api.open();
  const replies = await times(300, (i) =>
    replica(i)
      .post(`${session}/jobs`)
      .send({ size: 1 + (i % 17), last: i === 200 }),
  );
  const accepted = replies.filter(({ status }) => status === 201).map(({ body }) => body);
  for (const reply of replies) if (reply.status !== 201) expectProblem(reply, 409, 'session_closed');

  const stored = await expectStoredStreamHolds(api, session, accepted);
  expect(stored.findIndex(({ last }) => last)).toBe(stored.length - 1);
});

test('sessions that are written in one group keep their own jobs, and a refusal fails only its own request', async () => {
  const sessions = await times(8, () => api.open({ speedRatio: 1.5, strict: true }));
  await times(8, (i) => api.post(`${sessions[i]}/jobs`).send({ size: 5 }).expect(201));
  const replies = await times(240, (i) =>
    replica(i >> 3)
      .post(`${sessions[i % 8]}/jobs`)
      .send(i % 3 === 0 ? { size: 1, last: true } : { size: i }),
  );
  expect(replies.map(({ status }) => status)).toEqual(replies.map((_, i) => (i % 3 === 0 ? 422 : 201)));
  for (const session of sessions) expect(await expectStoredStreamHolds(api, session)).toHaveLength(21);
});

test('a statement that fails for one session does not fail the others', async () => {
  await sql(one.databaseUrl, `ALTER TABLE jobs ADD CONSTRAINT poison CHECK (name <> 'poison')`);
  const sessions = await times(10, () => api.open());
  const statuses = await times(10, async (i) => {
    const body = JSON.stringify({ size: 1, name: i === 5 ? 'poison' : 'fine' });
    return (
      await fetch(`${one.url}${sessions[i]}/jobs`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body,
      })
    ).status;
  });
  expect(statuses).toEqual(sessions.map((_, i) => (i === 5 ? 500 : 201)));
  expect((await api.read(sessions[5])).jobCount).toBe(0);
});

test('a session that is locked elsewhere waits, and holds up no other', async () => {
  const [locked, free] = await times(2, () => api.open());
  const holder = await connect(one.databaseUrl);
  await holder.query(`BEGIN; SELECT FROM sessions WHERE id = '${locked.slice(-36)}' FOR UPDATE`);
  const waiting = Promise.resolve(api.post(`${locked}/jobs`).send({ size: 1 }));
  const blocked = 'SELECT FROM pg_stat_activity WHERE $1 = ANY (pg_blocking_pids(pid))';
  await eventually(() => sql(one.databaseUrl, blocked, [holder.processID])).toHaveLength(1);
  await api.post(`${free}/jobs`).send({ size: 1 }).expect(201);
  await holder.end();
  expect((await waiting).status).toBe(201);
});

describe('an idempotency key', () => {
  test('stores a job once, however many copies are in flight on however many replicas', async () => {
    const session = await api.open();
    const replies = await times(60, (i) =>
      keyed(replica(i), `${session}/jobs`, `key ${i % 3}`, { size: i % 3 }).expect(201),
    );
    for (const [i, { body }] of replies.entries()) expect(body).toEqual(replies[i % 3].body);
    expect(replies.filter(({ headers }) => headers['idempotent-replayed'] !== 'true')).toHaveLength(3);
    expect((await api.read(session)).jobCount).toBe(3);
  });

  test('replays after the session has closed, whatever the spelling of the request', async () => {
    const jobs = `${await api.open()}/jobs?wait=60`;
    const first = await keyed(api, jobs, 'a', { size: 0.5 }).expect(201);
    const last = await keyed(api, jobs, 'b', { size: 2, last: true }).expect(201);
    await keyed(two.api, jobs, 'a', { last: false, size: '5e-1' })
      .expect('Idempotent-Replayed', 'true')
      .expect(201, first.body);
    await keyed(api, jobs, 'b', { size: 2, last: true })
      .expect('Idempotent-Replayed', 'true')
      .expect(201, last.body);
  });

  test('is refused for another request, and is not used up by a refused one', async () => {
    const jobs = `${await api.open({ speedRatio: 2, strict: true })}/jobs`;
    await keyed(api, jobs, 'a', { size: 5 }).expect(201);
    expectProblem(await keyed(api, jobs, 'a', { size: 5, name: 'x' }), 422, 'idempotency_key_reused');
    expectProblem(await keyed(api, `${jobs}/batch`, 'a', { jobs: [5] }), 422, 'idempotency_key_reused');
    expectProblem(await keyed(api, jobs, 'b', { size: 1, last: true }), 422, 'promise_broken');
    expect((await keyed(api, jobs, 'b', { size: 1 }).expect(201)).body.seq).toBe(2);
    expectProblem(
      await keyed(api, jobs, 'k'.repeat(256), { size: 1 }),
      400,
      'invalid_field',
      'idempotency-key',
    );
  });

  test('creates a session once, and is free again when that session is deleted', async () => {
    const create = (i, speedRatio = 2) => keyed(replica(i), '/v1/sessions', 'nightly', { speedRatio });
    const replies = await times(10, (i) => create(i).expect(201));
    for (const { body } of replies) expect(body).toEqual(replies[0].body);
    expect(replies.filter(({ headers }) => !headers['idempotent-replayed'])).toHaveLength(1);
    expectProblem(await create(0, 3), 422, 'idempotency_key_reused');

    await api.delete(replies[0].headers.location).expect(204);
    expect((await create(0, 3).expect(201)).body.id).not.toBe(replies[0].body.id);
  });
});
