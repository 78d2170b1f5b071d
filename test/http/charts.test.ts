import { expect, test } from 'vitest';
import { randomSizes } from '../../bench/instances.js';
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
const wordsOf = (svg) => Array.from(svg.matchAll(/<text[^>]*>([^<]*)</g), (match) => match[1]);
const tooltipsOf = (svg) => Array.from(svg.matchAll(/<rect[^>]*><title>([^<]*)</g), (match) => match[1]);

test('the online schedule is drawn above the optimal one, with both values and the last job', async () => {
  const session = await api.open({ speedRatio: 1.5 });
  await api.stream(session, [2, 4, 4]);
  const svg = await svgAt(`${session}/schedule.svg`);
  expect(wordsOf(svg)).toEqual(
    expect.arrayContaining([
      'Online (alpha): makespan 8, ratio 1.333',
      'Optimal: makespan 6',
      'slow',
      'fast',
      'time',
    ]),
  );
  expect(tooltipsOf(svg).slice(0, 3)).toEqual(['#1: 0 to 3', '#2: 0 to 4', '#3: 4 to 8']);
  expect(svg.match(/fill="#c8560a"><title>#3/g)).toHaveLength(2);
});

test('an open session is drawn alone, with names as text', async () => {
  const machines = [
    { name: '<script>', speed: 1 },
    { name: '"&\u0007', speed: 2 },
  ];
  const svg = await svgAt(`${await api.open({ machines, name: '</text><a>' })}/schedule.svg`);
  expect(wordsOf(svg)).toEqual(
    expect.arrayContaining([
      '&#60;script&#62;',
      '&#34;&#38; ',
      'The optimal schedule appears once the session closes.',
    ]),
  );
  expect(svg).not.toMatch(/<script|<a>|NaN|Optimal:/);
});

test('100,000 jobs make a small picture that counts them all', async () => {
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
  expect(counts.reduce((a, b) => a + b)).toBe(200_000);
});

test.each([
  ['max-min', ['s₁ = 5.404', 's₂ = 7.159', 's₃ = 8.243']],
  ['min-max', ['s₄ = 1.466', 's = 2', '1 + √3 = 2.732']],
])('the %s figure has both bounds and its breakpoints', async (objective, breakpoints) => {
  const svg = await svgAt(`/v1/bounds.svg?objective=${objective}`);
  expect(wordsOf(svg)).toEqual(expect.arrayContaining(breakpoints));
  expect(svg.match(/<polyline points="[\d., ]+"/g)).toHaveLength(2);
});
