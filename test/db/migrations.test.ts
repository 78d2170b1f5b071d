// How migrations are applied, and the constraints that they create. schema-drift.test.ts compares them with
// schema.prisma.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { newDatabaseUrl, sql } from '../support/database.js';
import { jobsNamed, openQueue } from '../support/queues.js';
import { startService, useService } from '../support/service.js';

const { api, databaseUrl } = await useService();

test('ten replicas start at once on an empty schema, and each migration is recorded once', async () => {
  const DATABASE_URL = newDatabaseUrl();
  const replicas = await Promise.all(Array.from({ length: 10 }, () => startService({ DATABASE_URL })));
  for (const { stop } of replicas) onTestFinished(stop);
  for (const replica of replicas) await replica.api.open();

  const expected = readdirSync('prisma/migrations')
    .filter((name) => !name.endsWith('.toml'))
    .map((name) => ({
      name,
      checksum: createHash('sha256')
        .update(readFileSync(`prisma/migrations/${name}/migration.sql`))
        .digest('hex'),
    }));
  expect(
    await sql(DATABASE_URL, 'SELECT migration_name AS name, checksum FROM _prisma_migrations ORDER BY 1'),
  ).toEqual(expected);
  const logged = replicas.flatMap(({ logs }) => logs).flatMap(({ migrations = [] }) => migrations);
  expect(logged).toEqual(expected.map(({ name }) => name));
  expect(await sql(DATABASE_URL, 'SELECT FROM sessions')).toHaveLength(10);
});

test.each([
  ['store_changes', 'src/db/queries/store-changes.ts'],
  ['continue_deletion', 'src/db/queries/deletions.ts'],
])(
  'the file that calls the SQL function %s names the migration with its current definition',
  async (name, caller) => {
    const [path] = /prisma\/migrations\/\w+\/migration\.sql/.exec(readFileSync(caller, 'utf8'));
    const [{ prosrc }] = await sql(databaseUrl, 'SELECT prosrc FROM pg_proc WHERE oid = $1::regproc', [name]);
    expect(readFileSync(path, 'utf8')).toContain(prosrc);
  },
);

test('the service refuses to start if an applied migration has been edited', async () => {
  const DATABASE_URL = newDatabaseUrl();
  await (await startService({ DATABASE_URL })).stop();
  await sql(DATABASE_URL, `UPDATE _prisma_migrations SET checksum = 'other'`);
  await expect(startService({ DATABASE_URL })).rejects.toThrow('differs from the one applied');
});

test.each([
  ['an earlier one', '20200101000000_init', 'now()', 1],
  ['a later name that was applied first', '20990101000000_init', `now() - interval '1 day'`, 1],
  ["a later Lastcall's", '20990101000000_more', 'now()', 0],
])(
  "an unknown migration, if it is %s, is taken for another app's or not",
  async (_, name, time, warnings) => {
    const DATABASE_URL = newDatabaseUrl();
    await (await startService({ DATABASE_URL })).stop();
    await sql(
      DATABASE_URL,
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('', '', '${name}', ${time})`,
    );
    const { logs, stop } = await startService({ DATABASE_URL });
    await stop();
    expect(logs.filter(({ level, msg }) => level === 40 && msg.includes('?schema='))).toHaveLength(warnings);
  },
);

test.each([
  ['UPDATE sessions SET job_count = 9', 'sessions_counts_add_up'],
  [`UPDATE sessions SET job_counts = job_counts || 1`, 'sessions_counts_add_up'],
  [`UPDATE sessions SET status = 'open'`, 'sessions_status_matches_closed_at'],
  ['UPDATE jobs SET machine = 2', 'jobs_size_within_its_machine'],
  ['UPDATE jobs SET seq = 1', 'jobs_pkey'],
  [`UPDATE results SET status = 'pending'`, 'results_pending_is_queued'],
])('the database refuses %s', async (statement, constraint) => {
  await api.stream(await api.open(), [1, 2]);
  await expect(sql(databaseUrl, statement)).rejects.toMatchObject({ constraint });
});

test.each([
  ['UPDATE queues SET passed = passed + 1', 'queues_counts_add_up'],
  ['UPDATE queues SET finished_at = now()', 'queues_finish_with_their_last_result'],
  [
    `UPDATE queue_standings SET state = 'passed' WHERE state = 'failed'`,
    'queue_standings_first_result_stands',
  ],
  [
    `UPDATE queue_standings SET state = 'passed' WHERE state = 'running'`,
    'queue_standings_finish_with_a_result',
  ],
  [`UPDATE queue_leases SET state = 'lost'`, 'queue_leases_are_held_until_they_end'],
])('the database refuses %s', async (statement, constraint) => {
  await sql(databaseUrl, 'DELETE FROM queues');
  const worker = await (await openQueue(api, { speeds: [1], jobs: jobsNamed('a', 'b') })).join('1');
  await worker.fail(await worker.next());
  await expect(sql(databaseUrl, statement)).rejects.toMatchObject({ constraint });
});
