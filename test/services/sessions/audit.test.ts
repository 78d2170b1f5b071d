import { expect, onTestFinished, test } from 'vitest';
import { audit } from '../../support/faults/audit.js';
import { RetryingClient } from '../../support/faults/client.js';
import { KINDS } from '../../support/faults/replay.js';
import { openSession, Traffic } from '../../support/faults/traffic.js';
import { connect } from '../../support/database.js';
import { useService } from '../../support/service.js';

const service = await useService();
const ledgers = await Promise.all(KINDS.map((kind) => openSession(service.url, kind)));
ledgers.push(await openSession(service.url, KINDS[0], true));
const traffic = new Traffic(new RetryingClient([service], AbortSignal.timeout(100_000)), ledgers);
await traffic.sendUpTo(300);
await traffic.sendUpTo(600);

/** Audits the tables as the statement would leave them. */
async function auditAfter(statement, told = ledgers) {
  const db = await connect(service.databaseUrl);
  onTestFinished(() => db.end());
  await db.query(`BEGIN; ${statement}`);
  return audit(db, told);
}

const inSession = (i) => `session_id = '${ledgers[i].id}'`;

// A missing or an extra job also makes its session's totals wrong, which the audit counts as a change.
test.each([
  ['nothing in a sound run', 'SELECT', [0, 0, 0]],
  ['a lost job', `DELETE FROM jobs WHERE ${inSession(0)} AND seq = 85`, [1, 0, 1]],
  [
    'a doubled job',
    `INSERT INTO jobs SELECT session_id, 101, machine, last, size, work, name FROM jobs WHERE ${inSession(1)} AND seq = 7`,
    [0, 1, 1],
  ],
  [
    'a changed machine',
    `UPDATE jobs SET machine = 7 - machine WHERE ${inSession(3)} AND seq = 50`,
    [0, 0, 1],
  ],
  ['a changed size', `UPDATE jobs SET size = size - 1 WHERE ${inSession(2)} AND seq = 50`, [0, 0, 1]],
  ['a changed load', `UPDATE jobs SET work[1] = work[1] + 1 WHERE ${inSession(5)} AND seq = 50`, [0, 0, 1]],
  ['a lost actual size', `UPDATE jobs SET actual_size = NULL WHERE ${inSession(6)} AND seq = 50`, [1, 0, 0]],
  [
    'a changed actual size',
    `UPDATE jobs SET actual_size = size WHERE ${inSession(6)} AND seq = 50`,
    [0, 0, 1],
  ],
  [
    'a correction that counts twice',
    `UPDATE sessions SET work[1] = work[1] + 1 WHERE id = '${ledgers[6].id}'`,
    [0, 0, 1],
  ],
])('the audit of the fault benchmark finds %s', async (_, statement, [lost, doubled, changed]) => {
  expect(await auditAfter(statement)).toEqual({ lost, doubled, changed });
});

test('it finds a reply that differs from what is stored, and jobs that another policy placed', async () => {
  const [ledger] = ledgers;
  const acknowledged = ledger.acknowledged.with(9, { ...ledger.acknowledged[9], finish: 0 });
  expect(await auditAfter('SELECT', [{ ...ledger, acknowledged }])).toEqual({
    lost: 0,
    doubled: 0,
    changed: 1,
  });
  expect((await auditAfter('SELECT', [{ ...ledgers[3], kind: KINDS[4] }])).changed).toBeGreaterThan(40);
});

test('it finds a job that was placed without a correction that had been acknowledged', async () => {
  const ledger = ledgers[6];
  const job = ledger.acknowledged.at(-1);
  const least = job.added.most.map((work) => work + 1);
  const acknowledged = ledger.acknowledged.with(-1, { ...job, added: { least, most: least } });
  expect((await auditAfter('SELECT', [{ ...ledger, acknowledged }])).changed).toBe(1);
});
