import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { Prisma } from '../../src/db/generated/client.js';
import { newDatabaseUrl, sql } from '../support/database.js';
import { jobsNamed, openQueue } from '../support/queues.js';
import { startService, useService } from '../support/service.js';

const { api, databaseUrl } = await useService();
const schemaOf = (url) => new URL(url).searchParams.get('schema');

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
  expect(await sql(DATABASE_URL, 'SELECT FROM sessions')).toHaveLength(10);
});

test.each([
  ['store_jobs', 'src/db/queries/store-jobs.ts'],
  ['continue_deletion', 'src/db/queries/deletions.ts'],
])('the caller of %s names the migration that has its current text', async (name, caller) => {
  const [path] = /prisma\/migrations\/\w+\/migration\.sql/.exec(readFileSync(caller, 'utf8'));
  const [{ prosrc }] = await sql(databaseUrl, 'SELECT prosrc FROM pg_proc WHERE oid = $1::regproc', [name]);
  expect(readFileSync(path, 'utf8')).toContain(prosrc);
});

test('an edited migration stops the start', async () => {
  const DATABASE_URL = newDatabaseUrl();
  await (await startService({ DATABASE_URL })).stop();
  await sql(DATABASE_URL, `UPDATE _prisma_migrations SET checksum = 'other'`);
  await expect(startService({ DATABASE_URL })).rejects.toThrow('differs from the one applied');
});

test.each([
  ['sessions', Prisma.SessionScalarFieldEnum],
  ['jobs', Prisma.JobScalarFieldEnum],
  ['job_keys', Prisma.JobKeyScalarFieldEnum],
  ['results', Prisma.ResultScalarFieldEnum],
  ['deletions', Prisma.DeletionScalarFieldEnum],
  ['queues', Prisma.QueueScalarFieldEnum],
  ['queue_jobs', Prisma.QueueJobScalarFieldEnum],
  ['queue_standings', Prisma.QueueStandingScalarFieldEnum],
  ['queue_rounds', Prisma.QueueRoundScalarFieldEnum],
  ['queue_workers', Prisma.QueueWorkerScalarFieldEnum],
  ['queue_leases', Prisma.QueueLeaseScalarFieldEnum],
  ['suites', Prisma.SuiteScalarFieldEnum],
  ['lessons', Prisma.LessonScalarFieldEnum],
])("the columns of %s are the fields of Prisma's model", async (table, model) => {
  const columns = await sql(
    databaseUrl,
    'SELECT column_name FROM information_schema.columns WHERE table_schema = $1 AND table_name = $2',
    [schemaOf(databaseUrl), table],
  );
  const fields = Object.keys(model).map((field) =>
    field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
  );
  expect(new Set(columns.map((column) => column.column_name))).toEqual(new Set(fields));
});

const engineIsPresent = readdirSync('node_modules/@prisma/engines').some((file) =>
  file.startsWith('schema-engine'),
);

test.skipIf(!engineIsPresent)(
  "Prisma finds no drift (skipped where Prisma's schema engine is not downloaded)",
  () => {
    const drift = 'migrate diff --from-config-datasource --to-schema prisma/schema.prisma --exit-code';
    for (const command of ['migrate status', drift]) {
      const args = ['node_modules/prisma/build/index.js', ...command.split(' ')];
      const { status, stdout } = spawnSync(process.execPath, args, {
        env: { ...process.env, DATABASE_URL: databaseUrl },
      });
      expect(status, String(stdout)).toBe(0);
    }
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
