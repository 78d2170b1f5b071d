// The service must behave the same whatever settings the Postgres server has, with or without a pooler in between.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  createReleasedTables,
  hold,
  newDatabaseUrl,
  newDatabaseWith,
  sql,
  waitersFor,
} from '../support/database.js';
import { pgbouncer, startPgBouncer } from '../support/pgbouncer.js';
import { eventually, startService } from '../support/service.js';
import { expectStoredStreamHolds } from '../support/stored-stream.js';

const server = await newDatabaseWith({
  timezone: 'America/New_York',
  datestyle: 'SQL, DMY',
  intervalstyle: 'sql_standard',
  bytea_output: 'escape',
  extra_float_digits: -15,
  client_encoding: 'LATIN1',
  search_path: 'elsewhere',
  array_nulls: 'off',
  standard_conforming_strings: 'off',
  default_transaction_isolation: 'serializable',
  statement_timeout: '1s',
  lock_timeout: '1ms',
});

describe.each(['directly', ...(pgbouncer ? ['through PgBouncer'] : [])])(
  'on a server with unusual settings, reached %s',
  (route) => {
    async function startReplicas(count) {
      const DATABASE_URL = newDatabaseUrl(route === 'directly' ? server : await startPgBouncer({ server }));
      const replicas = await Promise.all(Array.from({ length: count }, () => startService({ DATABASE_URL })));
      for (const { stop } of replicas) onTestFinished(stop);
      return { apis: replicas.map(({ api }) => api), direct: server + new URL(DATABASE_URL).search };
    }

    test('times, names and schedules are right', async () => {
      const { apis, direct } = await startReplicas(1);
      const [api] = apis;
      const [before, names] = [Date.now(), ['NULL', 'ż\\"{🙂']];
      const session = await api.open({
        machines: names.map((name) => ({ name, speed: 1 })),
        policy: 'greedy',
      });
      await api.stream(session, [1, 1, 2]);
      const { createdAt, closedAt, machines } = await api.read(session);

      const times = [before, Date.parse(createdAt), Date.parse(closedAt), Date.now()];
      expect(times).toEqual(times.toSorted((a, b) => a - b));
      const [stored] = await sql(direct, 'SELECT extract(epoch FROM created_at) * 1000 AS ms FROM sessions');
      expect(Number(stored.ms)).toBe(times[1]);
      expect(machines.map(({ name }) => name)).toEqual(names);
      const [a, b, c] = (await api.jobsOf(session)).map((job) => job.optimalMachine);
      expect([a === b, a === c]).toEqual([true, false]);
    });

    test('two replicas share a session without a failure', async () => {
      const { apis } = await startReplicas(2);
      const session = await apis[0].open();
      const client = async (_, i) => {
        const replies = [];
        for (let size = 0; size < 25; size++)
          replies.push((await apis[i % 2].post(`${session}/jobs`).send({ size }).expect(201)).body);
        return replies;
      };
      const replies = await Promise.all(Array.from({ length: 8 }, client));
      await expectStoredStreamHolds(apis[0], session, replies.flat());
    });

    test('a create, a close and a delete wait for another writer, beyond the timeouts of the server', async () => {
      const { apis, direct } = await startReplicas(1);
      const [api] = apis;
      const [closed, deleted] = [await api.open(), await api.open()];
      const holder = await hold(direct, 'UPDATE sessions SET name = name; LOCK sessions IN SHARE MODE');
      const replies = Promise.all([
        api.post('/v1/sessions').send({ speedRatio: 2 }),
        api.post(`${closed}/close`),
        api.delete(deleted),
      ]);
      await Promise.race([replies, eventually(() => waitersFor(holder)).toBeGreaterThanOrEqual(3)]);
      // The passing of time is what is tested: the wait must outlast the server's statement_timeout of 1 s.
      await sleep(1100);
      await holder.release();
      expect((await replies).map(({ status }) => status)).toEqual([201, 200, 204]);
    });
  },
);

test('creation times that version 1.0 stored in local time are repaired, and no others change', async () => {
  const DATABASE_URL = newDatabaseUrl();
  const createdAt = '2026-07-01T12:00:00.123Z';
  /** Stores a session as version 1.0 did: a time without its offset, and a UUIDv7 from a moment later. */
  const storeAsReleased = (zone, i) => {
    const time = (Date.parse(createdAt) + 7 * i).toString(16).padStart(12, '0');
    return sql(
      DATABASE_URL,
      `SET timezone = '${zone}';
       INSERT INTO sessions VALUES ('${time}7000${'8'.padEnd(16, '0')}', '', '${zone}', 'open', 'min-max', 'greedy', false,
         '{slow,fast}', '{1,2}', 2, 0, '{0,0}', '{0,0}', 0, '{"greedy": "0"}', false, NULL, NULL,
         '${createdAt.slice(0, -1)}', NULL)`,
    );
  };
  const zones = ['America/New_York', 'UTC', 'Asia/Kathmandu', 'Pacific/Kiritimati', 'Etc/GMT+12'];
  await createReleasedTables(DATABASE_URL);
  for (const [i, zone] of zones.entries()) await storeAsReleased(zone, i);
  const utcRowVersion = () => sql(DATABASE_URL, `SELECT xmin FROM sessions WHERE name = 'UTC'`);
  const untouched = await utcRowVersion();

  const { api, stop } = await startService({ DATABASE_URL });
  onTestFinished(stop);
  expect(await utcRowVersion()).toEqual(untouched);
  for (const [i, zone] of zones.entries()) await storeAsReleased(zone, 100 + i);
  const { sessions } = await api.read('/v1/sessions');
  expect(sessions.map((session) => session.createdAt)).toEqual(Array(10).fill(createdAt));
});
