// The migrations are written by hand, so these tests check that prisma/schema.prisma describes the tables they make.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sql } from '../support/database.js';
import { startService } from '../support/service.js';
import { factsOfDatabase, factsOfSchema } from './schema-facts.js';

const schema = readFileSync('prisma/schema.prisma', 'utf8');
const declared = await factsOfSchema(schema);

/** Returns the URL of a new Postgres schema to which every migration has been applied. */
async function migratedDatabase() {
  const { databaseUrl, stop } = await startService();
  await stop();
  return databaseUrl;
}

/** The facts that are in only one of the two lists. */
const differences = (a, b) => [...a, ...b].filter((fact) => a.includes(fact) !== b.includes(fact));

test('schema.prisma has the tables, columns, keys and indexes that the migrations make', async () => {
  expect(declared).toEqual(await factsOfDatabase(await migratedDatabase()));
});

test.each([
  ['CREATE TABLE extra ()', 'table extra'],
  ['DROP TABLE job_keys', 'table job_keys'],
  ['ALTER TABLE jobs ADD extra text', 'column jobs.extra text'],
  ['ALTER TABLE jobs RENAME name TO title', 'column jobs.title text'],
  ['ALTER TABLE jobs ALTER seq TYPE bigint', 'column jobs.seq bigint NOT NULL'],
  ['ALTER TABLE queues ALTER changed_at TYPE timestamptz(6)', 'column queues.changed_at timestamp(6)'],
  ['ALTER TABLE jobs ALTER name SET NOT NULL', 'column jobs.name text NOT NULL'],
  ['ALTER TABLE results ALTER attempts SET DEFAULT 1', 'column results.attempts integer NOT NULL DEFAULT 1'],
  ['ALTER TABLE jobs DROP CONSTRAINT jobs_pkey', 'primary key jobs_pkey on jobs'],
  ['DROP INDEX sessions_closed_at_idx', 'index sessions_closed_at_idx on sessions'],
  [
    'DROP INDEX sessions_owner_id_idx; CREATE INDEX sessions_owner_id_idx ON sessions (id, owner)',
    'sessions using btree (id, owner)',
  ],
  [
    'DROP INDEX sessions_owner_id_idx; CREATE UNIQUE INDEX sessions_owner_id_idx ON sessions (owner, id)',
    'unique index sessions_owner_id_idx',
  ],
  [
    'ALTER TABLE jobs DROP CONSTRAINT jobs_session_id_fkey, ADD FOREIGN KEY (session_id) REFERENCES sessions',
    'foreign key jobs (session_id) references sessions (id) on delete NoAction',
  ],
])('the check notices a drift in the database: %s', async (statement, fact) => {
  const url = await migratedDatabase();
  await sql(url, statement);
  expect(differences(declared, await factsOfDatabase(url))).toContainEqual(expect.stringContaining(fact));
});

test('the check notices a model that has no migration, and describes it by its mapped names', async () => {
  const model = `model Extra {
    someField Int @id @default(7) @map("some_column")
    @@map("extras")
  }`;
  const actual = await factsOfDatabase(await migratedDatabase());
  expect(differences(await factsOfSchema(`${schema}\n${model}`), actual)).toEqual([
    'column extras.some_column integer NOT NULL DEFAULT 7',
    'primary key extras_pkey on extras using btree (some_column)',
    'table extras',
  ]);
});
