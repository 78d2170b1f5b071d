// Users keep a released lastcall.mjs in their repository while the service is upgraded, so every released runner must
// work with the current service.
import { describe, expect, test } from 'vitest';
import { build } from '../commands/run/build.js';
import { expectCodes, NAMES } from '../commands/run/project.js';
import { useService } from '../support/service.js';
import { RELEASES_WITH_QUEUES, runnerOf } from './releases.js';

const service = await useService();

describe.each(RELEASES_WITH_QUEUES)('the lastcall.mjs of %s', (release) => {
  function releasedBuild(files) {
    const fixture = build(service, { 'released.mjs': runnerOf(release), ...files });
    return {
      ...fixture,
      released: (shard) => fixture.runner(shard, '--max-jobs 1', { file: 'released.mjs' }),
    };
  }

  test('shares a build with the current one, and both are green when every job has passed once', async () => {
    const { released, runner, waitUntilBusy, remove, logged } = releasedBuild({ 'hold-1': '', 'hold-2': '' });
    const runners = [released('1/2'), runner('2/2', '--max-jobs 1')];
    await Promise.all([waitUntilBusy('1'), waitUntilBusy('2')]);
    remove('hold-1', 'hold-2');
    for (const log of await expectCodes(runners, [0, 0]))
      expect(log).toMatch(/The queue took.*Passed: 6 jobs/s);
    expect(logged('pass')).toEqual(NAMES);
  });

  test('is red on every runner when a job fails, and reruns only that job', async () => {
    const { released, remove, write, logged } = releasedBuild({ 'fail-c': '' });
    for (const log of await expectCodes([released('1/2'), released('2/2')], [1, 1]))
      expect(log).toMatch(/FAILED: lease \d on machine \d, .*: c\n/);
    remove('fail-c');
    write('log');
    await expectCodes([released('1/2')], [0]);
    expect(logged('start')).toEqual(['c']);
  });
});
