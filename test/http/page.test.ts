import { expect, test } from 'vitest';
import { readMachines } from '../../web/machines.js';
import { useService } from '../support/service.js';

const { api, url } = await useService();

test.each(['/ui', '/ui/'])('%s links to its files by relative URLs', async (path) => {
  const { text } = await api
    .get(path)
    .expect(200)
    .expect('Content-Type', /text\/html/);
  const files = Array.from(
    text.matchAll(/(?:src|href)="(\.\/[^"]+)"/g),
    ([, file]) => new URL(file, url + path).pathname,
  );
  expect(files).toEqual(['/ui/icon.svg', '/ui/page.css', '/ui/page.js']);
  for (const file of files) await api.get(file).expect(200);
});

test('the script is under 100 kB compressed, and is not sent again while its ETag matches', async () => {
  const { headers, text } = await api.get('/ui/page.js').buffer().expect('Content-Encoding', 'gzip');
  expect(Number(headers['content-length'])).toBeLessThan(100_000);
  await api.get('/ui/page.js').set('If-None-Match', headers.etag).expect(304);
  await api.get('/ui/page.js').buffer().set('Accept-Encoding', 'identity').expect(200, text);
});

test('the field for machines takes speeds with optional names and counts, or one speed ratio', () => {
  expect(readMachines(' big = 2.5, 2x1, gpu=2×4,')).toEqual({
    machines: [
      { name: 'big', speed: '2.5' },
      { name: '2', speed: '1' },
      { name: '3', speed: '1' },
      { name: 'gpu-1', speed: '4' },
      { name: 'gpu-2', speed: '4' },
    ],
  });
  expect(readMachines(' 1.5 ')).toEqual({ speedRatio: '1.5' });
});

test('the adversary repeats a move until the last job, and names the best schedule', async () => {
  const play = (body) => api.post('/v1/adversary').send({ objective: 'max-min', speedRatio: 1.5, ...body });
  const { jobs } = (await play({ moves: ['slow'], repeat: true }).expect(200)).body;
  expect(jobs.length).toBeGreaterThan(10);
  expect(jobs.map(({ machine }) => machine)).toEqual(jobs.map(({ last }) => (last ? null : 'slow')));
  await play({ moves: [], repeat: true }).expect(400);

  const { body } = await play({ moves: jobs.map(({ machine }) => machine ?? 'fast') }).expect(200);
  const workOn = (side) =>
    jobs.reduce((sum, { size }, i) => sum + (body.optimalAssignment[i] === side ? size : 0), 0);
  expect(Math.min(workOn('fast'), 1.5 * workOn('slow')) / body.optimum).toBeCloseTo(1, 12);
});
