// `lastcall run` when the service's database goes back to an earlier state. project.ts explains the files hold-X and
// flake-X.
import { expect, onTestFinished, test } from 'vitest';
import { LocalResults } from '../../../src/commands/run/local-results.js';
import { sql } from '../../support/database.js';
import { snapshotOf } from '../../support/restore.js';
import { startService } from '../../support/service.js';
import { build } from './build.js';
import { expectCodes, NAMES, until } from './project.js';

const FLAGS = '--max-jobs 1 --lease-seconds 4';

async function ownBuild(files) {
  const service = await startService();
  onTestFinished(service.stop);
  return { ...build(service, files), databaseUrl: service.databaseUrl };
}

test.each(['queue', 'join', 'lease'])(
  'a runner whose %s is lost carries on, and no job is skipped',
  async (lost) => {
    const { runner, databaseUrl, logged, remove, write, queue } = await ownBuild({ 'hold-2': '' });
    let restore = lost === 'queue' && (await snapshotOf(databaseUrl));
    const other = runner('2/2', FLAGS);
    await until(() => logged('start', '2')).toHaveLength(1);
    restore ||= lost === 'join' && (await snapshotOf(databaseUrl));
    write('hold-1');
    const first = runner('1/2', FLAGS);
    await until(() => logged('start', '1')).toHaveLength(1);
    restore ||= await snapshotOf(databaseUrl);
    remove('hold-1');
    await first.waitForMessage('Waiting for the other machines');

    await restore();
    await first.waitForMessage('gone back to an earlier state');
    remove('hold-2');
    await expectCodes([first, other], [0, 0]);
    expect(new Set(logged('pass'))).toEqual(new Set(NAMES));
    expect(logged('stopped')).toEqual([]);
    expect(await queue()).toMatchObject({ passed: true, round: 1 });
  },
);

test('a failure that the database has lost still fails the runner, although the job then passes', async () => {
  const { runner, databaseUrl, logged, remove, write } = await ownBuild({ 'hold-2': '' });
  const other = runner('2/2', FLAGS);
  await until(() => logged('start', '2')).toHaveLength(1);
  const restore = await snapshotOf(databaseUrl);
  write('flake-1');
  const first = runner('1/2', FLAGS);
  await first.waitForMessage('Waiting for the other machines');
  expect(await sql(databaseUrl, 'SELECT failed FROM queues')).toEqual([{ failed: 1 }]);

  await restore();
  await first.waitForMessage('gone back to an earlier state');
  remove('hold-2');
  const [log] = await expectCodes([first, other], [1, 0]);
  expect(log).toContain(`the failure stands: ${logged('fail')[0]}`);
});

test('so does one that was lost while the runner was out of touch, and its lease went to another', async () => {
  const { runner, databaseUrl, logged, remove, write } = await ownBuild({
    'tests.txt': 'a\nb',
    'hold-2': '',
  });
  const other = runner('2/2', FLAGS);
  await until(() => logged('start', '2')).toHaveLength(1);
  for (const file of ['hold-1', 'flake-1']) write(file);
  const first = runner('1/2', FLAGS);
  await until(() => logged('start', '1')).toHaveLength(1);
  const restore = await snapshotOf(databaseUrl);
  remove('hold-1');
  await first.waitForMessage('Waiting for the other machines');

  first.child.kill('SIGSTOP');
  await restore();
  remove('hold-2');
  await expectCodes([other], [0]);
  first.child.kill('SIGCONT');
  await expectCodes([first], [1]);
});

test('a lost failure counts against --retries', () => {
  const local = new LocalResults(1);
  const record = (passed) =>
    local.record({ kind: 'Lease', number: 1, names: ['c'] }, [{ name: 'c', passed }]);
  record(false);
  local.mayBeForgotten = true;
  expect(local.standingFailures()).toEqual([]);
  record(false);
  record(true);
  expect(local.standingFailures()).toEqual(['c']);
});
