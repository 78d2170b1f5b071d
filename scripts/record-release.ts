// Records a release for test/upgrade: tsx scripts/record-release.ts <built checkout> <folder>
//
// It lets the release store sessions, queues and suites, dumps that database, and writes down what the release
// answers from there on. It also keeps the release's OpenAPI document and its lastcall.mjs.
//
// It needs pg_dump, and DATABASE_URL for a database with no schema called "released".
// The scenario grows with each release, so an older one is recorded by the script of its own day.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import pg from 'pg';
import { freePort } from '../src/db/embedded/free-port.js';
import { StoredQueues } from './record-release/queues.js';
import { Release } from './record-release/release.js';
import { StoredSessions } from './record-release/sessions.js';

const [checkout, folder] = process.argv.slice(2) as [string, string];
const databaseUrl = process.env.DATABASE_URL!;
const release = new Release(checkout, databaseUrl, await freePort());
const sessions = new StoredSessions(release);
const queues = new StoredQueues(release);

// This transaction's locks keep the release's background work half done until the dump has been taken.
const transaction = new pg.Client(databaseUrl);
await transaction.connect();
await transaction.query('BEGIN');

await release.whileRunning(0, () => sessions.storeBounded());
await release.whileRunning(60_000, async () => {
  await sessions.storeOpenAndClosed();
  await queues.storeFinished();
  await queues.storeHalfWorked();
  await sessions.deleteHalfway(transaction);
  await queues.storeUnlearnt(transaction);
  await sessions.storePending();
});

const dump = execFileSync('pg_dump', ['--schema=released', '--inserts', '--no-owner', databaseUrl], {
  encoding: 'utf8',
});
await transaction.end();
mkdirSync(folder, { recursive: true });
// Without comments and psql's own commands, so that any client can run it.
writeFileSync(join(folder, 'dump.sql'), dump.replace(/^(--|\\).*\n/gm, '').replace(/\n{3,}/g, '\n\n'));

await release.whileRunning(60_000, async () => {
  const recorded: Record<string, object[]> = {};
  for (const [step, requests] of Object.entries({ ...sessions.steps(), ...queues.steps() })) {
    recorded[step] = [];
    for (const request of requests) recorded[step].push({ ...request, ...(await release.send(request)) });
  }
  writeFileSync(join(folder, 'replies.json'), JSON.stringify(recorded));
});
copyFileSync(join(checkout, 'openapi/openapi.json'), join(folder, 'openapi.json'));
// Packed, so that linters and searches do not take the bundle for source code.
writeFileSync(join(folder, 'lastcall.mjs.gz'), gzipSync(readFileSync(join(checkout, 'dist/lastcall.mjs'))));
