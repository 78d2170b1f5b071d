import { expect, test } from 'vitest';
import { randomSizes } from '../support/instances.js';
import { useService } from '../support/service.js';

const { api } = await useService();
const svgAt = async (path) =>
  String(
    (
      await api
        .get(path)
        .expect('Content-Type', /image\/svg\+xml/)
        .expect(200)
    ).body,
  );
const textsOf = (svg) => Array.from(svg.matchAll(/<text[^>]*>([^<]*)</g), (match) => match[1]);
const tooltipsOf = (svg) => Array.from(svg.matchAll(/<rect[^>]*><title>([^<]*)</g), (match) => match[1]);

test('the online schedule is drawn above the optimal one, with both values and the last job', async () => {
  const session = await api.open({ speedRatio: 1.5 });
  await api.stream(session, [2, 4, 4]);
  const svg = await svgAt(`${session}/schedule.svg`);
  expect(textsOf(svg)).toEqual(
    expect.arrayContaining([
      'Online (alpha): makespan 8, ratio 1.333',
      'guarantee 1.468',
      'Optimal: makespan 6',
      'slow',
      'fast',
      'time',
    ]),
  );
  expect(tooltipsOf(svg).slice(0, 3)).toEqual(['#1: 0 to 3', '#2: 0 to 4', '#3: 4 to 8']);
  expect(svg.match(/fill="#c8560a"><title>#3/g)).toHaveLength(2);
});

test('an open session is drawn without an optimum, and markup in names is escaped', async () => {
  const machines = [
    { name: '<script>', speed: 1 },
    { name: '"&\u0007', speed: 2 },
  ];
  const svg = await svgAt(`${await api.open({ machines, name: '</text><a>' })}/schedule.svg`);
  expect(textsOf(svg)).toEqual(
    expect.arrayContaining([
      '&#60;script&#62;',
      '&#34;&#38; ',
      'The optimal schedule appears once the session closes.',
    ]),
  );
  expect(svg).not.toMatch(/<script|<a>|NaN|Optimal:/);
});

test('the chart of 100,000 jobs is small, and its tooltips account for every job', async () => {
  const session = await api.open();
  const jobs = randomSizes(100_000, 1000n, 'many').map(
    (size, i) => Number(size) * (i % 1000 === 0 ? 2000 : 1),
  );
  await api.post(`${session}/jobs/batch?last=true&wait=60`).send({ jobs }).expect(201);
  const svg = await svgAt(`${session}/schedule.svg`);
  expect(svg.length).toBeLessThan(100_000);
  const counts = tooltipsOf(svg).map((words) =>
    words.startsWith('#') ? 1 : parseInt(words.replace(',', '')),
  );
  // Each job appears twice: in the online schedule and in the optimal one.
  expect(counts.reduce((a, b) => a + b)).toBe(200_000);
});

test('jobs are named in the bar where there is room, and always on hover', async () => {
  const session = await api.open({ speeds: [1, 1], policy: 'fast-only' });
  const jobs = [
    { name: 'spec/models/billing/invoices/recurring/reminder_spec.rb', size: 200 },
    { name: '<lint>', size: 1 },
    { name: 'format', size: 1 },
    { name: 'e2e', size: 800 },
    { name: 'a name with no room', size: 10 },
  ];
  await api.post(`${session}/jobs/batch`).send({ jobs }).expect(201);
  const svg = await svgAt(`${session}/schedule.svg`);
  expect(tooltipsOf(svg)).toEqual([
    `${jobs[0].name}: 0 to 200`,
    '2 jobs (&#60;lint&#62;, format): 200 to 202',
    'e2e: 202 to 1,002',
    'a name with no room: 1,002 to 1,012',
  ]);
  expect(textsOf(svg)).toEqual(expect.arrayContaining(['reminder_spec.rb', 'e2e', 'a run of short jobs']));
  expect(textsOf(svg)).not.toContain('the last job');
});

test('a broken promise is shown, and the legend lists only what is drawn', async () => {
  const session = await api.open();
  await api.stream(session, [2, 9, 4]);
  const words = textsOf(await svgAt(`${session}/schedule.svg`));
  expect(words).toContain('promise broken, so no guarantee');
  expect(words.slice(words.indexOf('one job'))).toEqual([
    'one job',
    'the last job',
    'the largest job, which was not last',
    'makespan',
  ]);
});

test('long names of machines keep the parts that tell them apart', async () => {
  const machines = ['eu', 'us'].flatMap((region) =>
    [1, 2].map((n) => ({
      name: `self-hosted-runner-${region}-linux-x64-pool-${n}-ubuntu-latest-large`,
      speed: n,
    })),
  );
  const words = textsOf(await svgAt(`${await api.open({ machines })}/schedule.svg`));
  const labels = words.filter((each) => each.includes('…'));
  expect(labels.map((label) => /(eu|us).*-(\d)-/.exec(label).slice(1).join())).toEqual([
    'eu,1',
    'eu,2',
    'us,1',
    'us,2',
  ]);
});

test('on 256 machines the picture stays small, and hovering names every machine', async () => {
  const session = await api.open({ speeds: Array(256).fill(1) });
  const jobs = randomSizes(20_000, 1000n, 'wide').map(Number);
  await api.post(`${session}/jobs/batch`).send({ jobs }).expect(201);
  const svg = await svgAt(`${session}/schedule.svg`);
  expect(svg.length).toBeLessThan(600_000);
  expect(new Set(tooltipsOf(svg).map((words) => words.split(' on ')[1])).size).toBe(256);
});

test.each([
  ['max-min', 3, ['s₁ = 5.404', 's₂ = 7.159', 's₃ = 8.243']],
  ['min-max', 4, ['s₄ = 1.466', 's = 2', '1 + √3 = 2.732', 'reserve, which meets the lower bound']],
])('the %s figure has its %i curves and its breakpoints', async (objective, curves, breakpoints) => {
  const svg = await svgAt(`/v1/bounds.svg?objective=${objective}`);
  expect(textsOf(svg)).toEqual(expect.arrayContaining(breakpoints));
  expect(svg.match(/<polyline points="[\d., ]+"/g)).toHaveLength(curves);
});
