import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { layOutRound } from '../../../src/charts/round-layout.js';
import { analyseRound } from '../../../src/queue/round-analysis.js';
import { recall } from '../../../src/queue/timing/memory.js';
import { jobsNamed, openQueue } from '../../support/queues.js';
import { clientFor, expectProblem, useService } from '../../support/service.js';

const { url } = await useService({ API_KEYS: 'ci:one,other:two' });
const [api, other] = ['one', 'two'].map((key) => clientFor(url, { Authorization: `Bearer ${key}` }));

/** Runs a queue on one worker, which spends each job's seconds in a heartbeat and then reports exactly that time. */
async function runAlone(request, secondsOf, passes = (_name) => true) {
  const queue = await openQueue(api, { speeds: [1], ...request });
  const worker = await queue.join('1');
  for (let reply = await worker.next(); reply.state !== 'finished';) {
    const [{ name }] = reply.jobs;
    await worker.heartbeat(reply, secondsOf[name]);
    reply = await worker.next({
      lease: reply.lease,
      seconds: secondsOf[name],
      results: [{ name, passed: passes(name) }],
    });
  }
  return queue;
}

describe('a suite', () => {
  test('remembers the jobs that passed, for the next build and for a plan', async () => {
    await runAlone(
      { suite: 'a/b', jobs: [{ name: 'short' }, { name: 'long' }, { name: 'broken' }] },
      { short: 0.1, long: 0.4, broken: 0.1 },
      (name) => name !== 'broken',
    );
    const timings = await api.read('/v1/suites/a%2Fb/timings');
    expect(timings).toEqual({ short: expect.closeTo(0.1, 2), long: expect.closeTo(0.4, 2) });
    expect((await api.post('/v1/plans?speeds=1,1').send(timings)).body.optimum.value).toBe(timings.long);

    const next = await openQueue(api, {
      speeds: [1],
      suite: 'a/b',
      jobs: [
        ['short', 9],
        ['long', 1],
      ],
    });
    expect((await (await next.join('1')).next()).jobs).toEqual([{ name: 'long' }]);
  });

  test('keeps what a partial build leaves out, and belongs to its owner', async () => {
    await runAlone({ suite: 'part', jobs: jobsNamed('a', 'b') }, { a: 0.1, b: 0.2 });
    const { b } = await api.read('/v1/suites/part/timings');
    const queue = await runAlone({ suite: 'part', jobs: jobsNamed('a') }, { a: 0.1 });
    await api.delete(queue.path).expect(204);
    expect((await api.read('/v1/suites/part/timings')).b).toBe(b);

    const first = await api.read('/v1/suites?limit=1');
    expect((await api.read(`/v1/suites?cursor=${first.nextCursor}`)).suites).toMatchObject([
      { name: 'part', jobCount: 2, rounds: 2 },
    ]);
    expect((await other.read('/v1/suites')).suites).toEqual([]);
    expectProblem(await other.get('/v1/suites/part/timings'), 404, 'suite_not_found');
    expectProblem(await other.delete('/v1/suites/part'), 404, 'suite_not_found');
  });

  test('stays forgotten, even straight after a build', async () => {
    await runAlone({ suite: 'gone', jobs: jobsNamed('a') }, { a: 0 });
    await api.delete('/v1/suites/gone').expect(204);
    expectProblem(await api.get('/v1/suites/gone/timings'), 404, 'suite_not_found');
    expectProblem(await api.get('/v1/suites/a%00/timings'), 400, 'invalid_field', 'NUL');
  });
});

describe('the result', () => {
  test('on one machine has the sum of the jobs as its optimum, which is at most the achieved time', async () => {
    const queue = await runAlone(
      {
        jobs: [
          ['a', 2],
          ['b', 1],
        ],
      },
      { a: 0.2, b: 0.1 },
    );
    const result = await queue.result();
    expect(result).toMatchObject({
      passed: true,
      optimum: { status: 'optimal', value: expect.closeTo(0.3, 2) },
      fixedPlan: expect.closeTo(0.3, 2),
      leaseCount: 2,
      longestJob: { name: 'a' },
      machines: [{ name: '1', jobCount: 2, busy: expect.closeTo(0.3, 6) }],
    });
    expect(result.ratio).toBe(result.achieved / result.optimum.value);
    expect(result.achieved).toBeGreaterThanOrEqual(0.3);
    expectProblem(await api.get(`${queue.path}/result?round=2`), 400, 'invalid_field', 'no round 2');
  });

  test('shows what a fixed split loses to a slow machine, and leaves out a machine that never joined', () => {
    // There are 80 jobs of 1 s at speed 1. In 60 s, machine a ran 60 of them, and b, a third as fast, ran 20.
    const machines = ['a', 'b', 'absent'].map((name) => ({ name, speed: 1 }));
    const listed = Array.from({ length: 80 }, (_, job) => ({ name: `${job}`, size: 1 }));
    const leases = listed.map((_, job) => {
      const [machine, seconds, startedAt] = job < 60 ? [0, 1, job] : [1, 3, 3 * (job - 60)];
      const report = { seconds, passed: [true], times: [null] };
      return {
        number: job + 1,
        round: 1,
        machine,
        jobs: [job],
        state: 'reported',
        startedAt,
        endedAt: startedAt + seconds,
        report,
      };
    });
    const analysis = analyseRound(
      { ...recall(null, { jobs: listed, machines, startupSeconds: 0 }), machines, leases },
      [0, 1],
    );
    expect(analysis.optimum.value).toBeCloseTo(60, 0);
    expect(analysis.optimum.value).toBeLessThanOrEqual(60);
    expect(analysis.fixedPlan / 120).toBeCloseTo(1, 1);
    expect(analysis.machines).toMatchObject([
      { name: 'a', jobCount: 60 },
      { name: 'b', jobCount: 20 },
    ]);
  });
});

describe('the chart', () => {
  async function wordsOf(queue) {
    const words = [];
    const parser = new SaxesParser();
    parser.on('text', (text) => words.push(text));
    parser.write(String((await api.get(`${queue.path}/schedule.svg`).expect(200)).body)).close();
    return words.join('\n');
  }

  test('shows a running round, with its failures and lost leases, and names as text', async () => {
    const queue = await openQueue(api, {
      speeds: [1],
      suite: '<b>&',
      jobs: [
        ['<bad>', 2],
        ['slow', 1],
      ],
    });
    expect(await wordsOf(queue)).toContain('No job has been handed out yet.');
    const worker = await queue.join('1');
    await worker.fail(await worker.next());
    await (await queue.join('1')).next();
    const words = await wordsOf(queue);
    for (const part of [
      '<b>& · 2 jobs',
      'Round 1, running',
      '<bad>: 0 to',
      'failed',
      'a lost lease',
      '\nrunning',
    ])
      expect(words).toContain(part);
  });

  test('merges thin jobs, but hides neither a failure nor a gap', () => {
    const finishedJobs = Array.from({ length: 10_000 }, (_, job) => {
      const start = job < 5000 ? job : job + 2000;
      return { job, machine: 0, state: job === 77 ? 'failed' : 'passed', start, finish: start + 1 };
    });
    const history = {
      now: 0,
      round: { firstLeaseAt: 0, finishedAt: 12_000 },
      finishedJobs,
      unreportedLeases: [],
    };
    expect(
      layOutRound(history, { title: '', label: '', machines: [{ name: '1', speed: 1 }] }).panels[0].rows[0],
    ).toMatchObject([
      { kind: 'run', start: 0, end: 5000, count: 4999 },
      { kind: 'run', start: 7000, end: 12_000, count: 5000 },
      { kind: 'failed', start: 77, jobs: [77] },
    ]);
  });
});
