import { expect, test } from 'vitest';
import { COLOURS } from '../../../src/charts/palette.js';
import { layOutRound } from '../../../src/charts/round-layout.js';
import { drawLayout } from '../../../src/charts/schedule-chart.js';
import { jobsNamed, openQueue } from '../../support/queues.js';
import { useService } from '../../support/service.js';

const { api } = await useService();

async function wordsOf(queue) {
  const { body } = await api.get(`${queue.path}/schedule.svg`).expect(200);
  return Array.from(String(body).matchAll(/>([^<]+)<\/text>/g), ([, words]) => words);
}

test('a row marks a measured speed, and says when its machine is absent', async () => {
  const queue = await openQueue(api, { speeds: [1000, 3], jobs: jobsNamed('a') });
  expect(await wordsOf(queue)).toEqual(expect.arrayContaining(['speed 1,000', 'speed 3', 'expected']));
  await (await queue.join('1')).work();
  await queue.result();
  expect(await wordsOf(queue)).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^speed ≈/),
      'speed 3',
      expect.stringMatching(/^optimum, estimated: \S+ s$/),
    ]),
  );
});

test("the optimum's line is drawn at the optimum's time", () => {
  const finishedJobs = [0, 1].map((job) => ({
    job,
    machine: 0,
    state: 'passed',
    start: 4 * job,
    finish: 4 * job + 4,
  }));
  const layout = layOutRound(
    { now: 20, round: { firstLeaseAt: 2, finishedAt: 10 }, finishedJobs, unreportedLeases: [] },
    { title: '', label: '', machines: [{ name: '1', speed: 1 }], mark: { time: 4, words: 'optimum' } },
  );
  const svg = drawLayout({ layout, names: ['first', 'second'] });
  const [, secondStart] = /<rect x="([\d.]+)"[^>]*><title>second: 4 to 8 s</.exec(svg);
  expect(svg).toMatch(new RegExp(`<line x1="${secondStart}"[^>]*stroke="${COLOURS.green}"`));
});
