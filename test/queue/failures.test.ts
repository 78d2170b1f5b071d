// Worked examples of retries, limits on failures, broken machines, false passes and reruns.
import { describe, expect, test } from 'vitest';
import { queueOf } from './small-queue.js';

const CHECKED = { crossCheck: true, resume: true };
const EQUAL = { a: 1, b: 1, c: 1, d: 1, e: 1, f: 1, g: 1, h: 1 };
const failedJobsOf = ({ failures }) => failures.flatMap(({ jobs }) => jobs).sort();

/** Lets the workers take turns until none has work. `outcomeOn` gets a worker's index and a job's name. */
function workInTurns(workers, outcomeOn) {
  const replies = workers.map((worker) => worker.next());
  const runs = [];
  for (let idleTurns = 0; idleTurns < 3;) {
    idleTurns = replies.some(Array.isArray) ? 0 : idleTurns + 1;
    workers.forEach((worker, i) => {
      const [lease, ...names] = Array.isArray(replies[i]) ? replies[i] : [];
      runs.push(...names);
      replies[i] = worker.next(lease, Object.fromEntries(names.map((name) => [name, outcomeOn(i, name)])));
    });
  }
  return { replies, runs };
}

describe('a retry', () => {
  test('goes to another machine, and a pass there makes the job flaky', () => {
    const queue = queueOf({ a: 1 }, { retries: 1 });
    const [first, second] = [queue.join('1'), queue.join('2')];
    expect(first.next()).toEqual([1, 'a']);
    expect(first.next(1, { a: { passed: false, message: 'boom' } })).toBe('wait');
    expect(second.next()).toEqual([2, 'a']);
    expect(second.next(2, { a: true })).toMatchObject({
      passed: true,
      details: { flakyJobs: [{ job: 'a', message: 'boom' }] },
    });
    expect(queue.statusOf('a')).toMatchObject({ attempts: 2, flaky: true });
  });

  test('stays on the same machine if no other is present, and a repeated request uses none up', () => {
    const worker = queueOf({ a: 1 }, { retries: 2 }).join('1');
    worker.next();
    expect([worker.next(1, { a: false }), worker.next(1, { a: false })]).toEqual([
      [2, 'a'],
      [2, 'a'],
    ]);
    expect(worker.next(2, { a: false })).toEqual([3, 'a']);
    expect(worker.next(3, { a: false })).toMatchObject({ passed: false, failures: [{ lease: 3 }] });
  });

  test('comes back to the same machine when the other leaves', () => {
    const queue = queueOf({ a: 1 }, { retries: 1 });
    const [first, second] = [queue.join('1'), queue.join('2')];
    first.next();
    first.next(1, { a: false });
    second.leave();
    expect(first.next()).toEqual([2, 'a']);
  });

  test.each([0, 1, 2, 5])(
    'is made %i times for a job that always fails, beside a second opinion for 0',
    (retries) => {
      const queue = queueOf({ a: 1 }, { retries });
      const { runs } = workInTurns([queue.join('1', CHECKED), queue.join('2', CHECKED)], () => false);
      expect(runs).toHaveLength(Math.max(2, retries + 1));
      expect(queue.state.round.verdict.passed).toBe(false);
    },
  );
});

test('maxFailures stops the other leases, and the rerun takes the failed jobs and those that never ran', () => {
  const queue = queueOf({ a: 1, b: 1, c: 1, d: 1, e: 1 }, { maxFailures: 1 });
  const [first, second] = [queue.join('1'), queue.join('2')];
  expect([first.next(), second.next(), first.next(1, { a: true })]).toEqual([
    [1, 'a'],
    [2, 'b'],
    [3, 'c'],
  ]);
  expect(first.next(3, { c: false })).toMatchObject({
    passed: false,
    failedCount: 1,
    details: { notRunCount: 3 },
  });
  expect(queue.state.lease(2).state).toBe('overtaken');
  expect(second.next(2, { b: true })).toMatchObject({ passed: false });
  const { runs, replies } = workInTurns([queue.join('1'), queue.join('2')], () => true);
  expect(runs.sort((a, b) => a.localeCompare(b))).toEqual(['b', 'c', 'd', 'e']);
  expect(replies[0]).toMatchObject({ passed: true, details: { flakyJobs: [{ job: 'c' }] } });
});

describe('with crossCheck', () => {
  function threeWorkers(settings = {}) {
    const queue = queueOf(EQUAL, { machineCount: 3, ...settings });
    return { queue, workers: ['1', '2', '3'].map((machine) => queue.join(machine, CHECKED)) };
  }

  test.each([{}, { retries: 1 }, { backups: true }, { maxFailures: 1 }])(
    'a broken machine is dismissed, and fails no job: %j',
    (settings) => {
      const { replies } = workInTurns(threeWorkers(settings).workers, (worker) => worker !== 2);
      const green = { passed: true, details: { brokenMachines: ['3'], flakyCount: 0 } };
      expect(replies).toMatchObject([green, green, 'dismissed']);
    },
  );

  test('two broken machines do not confirm each other while a third is expected', () => {
    const queue = queueOf(EQUAL, { machineCount: 3 });
    const broken = [queue.join('1', CHECKED), queue.join('2', CHECKED)];
    expect(workInTurns(broken, () => false).replies).toEqual(['wait', 'wait']);
    const { replies } = workInTurns([...broken, queue.join('3', CHECKED)], (worker) => worker === 2);
    expect(replies).toMatchObject(['dismissed', 'dismissed', { passed: true }]);
  });

  test('a machine that breaks after passing a job is dismissed too', () => {
    const queue = queueOf(EQUAL);
    const first = queue.join('1', CHECKED);
    workInTurns([first], (_, name) => name === 'a');
    const { replies } = workInTurns([first, queue.join('2', CHECKED)], (worker) => worker === 1);
    expect(replies).toMatchObject(['dismissed', { passed: true }]);
  });

  test('a broken commit is red on every machine, after two runs of each job', () => {
    const { replies, runs } = workInTurns(threeWorkers().workers, () => false);
    expect(replies.map(({ failedCount }) => failedCount)).toEqual([8, 8, 8]);
    expect(runs).toHaveLength(16);
  });

  test('a job that fails everywhere stays failed beside a broken machine', () => {
    const { replies } = workInTurns(threeWorkers().workers, (worker, name) => worker !== 2 && name !== 'c');
    expect([failedJobsOf(replies[0]), replies[2]]).toEqual([['c'], 'dismissed']);
  });

  test("a job that fails as a sound machine's first is not run again", () => {
    const { replies, runs } = workInTurns(threeWorkers().workers, (_, name) => name !== 'a');
    expect([failedJobsOf(replies[0]), runs.length]).toEqual([['a'], 8]);
  });

  test('a pass elsewhere is taken back when the first machine turns out to work', () => {
    const queue = queueOf(EQUAL);
    const first = queue.join('1', CHECKED);
    first.next();
    first.next(1, { a: false });
    expect(first.next(2, { b: false })).toEqual([3, 'c']);
    const second = queue.join('2', CHECKED);
    expect(second.next()).toEqual([4, 'a']);
    second.next(4, { a: true });
    expect(queue.statusOf('a').state).toBe('passed');
    first.next(3, { c: true });
    expect(failedJobsOf(workInTurns([first, second], () => true).replies[0])).toEqual(['a', 'b']);
  });

  test('a failure with passing tests in its report needs no second opinion', () => {
    const queue = queueOf({ a: 1 });
    const [first] = [queue.join('1', CHECKED), queue.join('2', CHECKED)];
    first.next();
    expect(first.next(1, { a: { passed: false, evidence: 'report' } })).toMatchObject({ passed: false });
  });

  test('a failure stands if the machine that could check it never comes', () => {
    const queue = queueOf({ a: 1 });
    const first = queue.join('1', CHECKED);
    first.next();
    expect(first.next(1, { a: false })).toBe('wait');
    queue.silence();
    expect(first.next()).toMatchObject({ passed: false, failures: [{ machine: '1', lease: 1 }] });
  });
});

test('a worker that reports a lost lease does not get its jobs back, and the third loss fails them', () => {
  const queue = queueOf({ a: 1 });
  const [first, second] = [queue.join('1'), queue.join('2')];
  const lost = { lost: true };
  first.next();
  expect([first.next(1, {}, lost), first.next(1, {}, lost), second.next()]).toEqual([
    'wait',
    'wait',
    [2, 'a'],
  ]);
  expect([second.next(2, {}, lost), first.next()]).toEqual(['wait', [3, 'a']]);
  expect(first.next(3, {}, lost)).toMatchObject({ passed: false, failures: [{ lost: true }] });
});

test.each([
  ['no_tests', 'no_tests', ['a', 'b']],
  ['no_tests', undefined, []],
  ['no_report', 'no_report', []],
  ['no_report', 'report', ['a']],
  ['report', 'no_report', ['b']],
])('passes with the evidence %s and %s fail %j, in a rerun too', (ofA, ofB, failed) => {
  const queue = queueOf({ a: 1, b: 1 }, { machineCount: 1 });
  const outcome = (_, name) => ({ passed: true, evidence: name === 'a' ? ofA : ofB });
  for (let round = 1; round <= 2; round++)
    expect(failedJobsOf(workInTurns([queue.join('1')], outcome).replies[0])).toEqual(failed);
});

describe('with resume, a failure in an unfinished round', () => {
  function afterFailure() {
    const queue = queueOf(EQUAL);
    const workers = [queue.join('1', CHECKED), queue.join('2', CHECKED)];
    workers[0].next();
    workers[0].next(1, { a: true });
    workers[0].next(2, { b: false });
    workers[1].next();
    return { queue, workers };
  }

  test.each([
    ['left', (workers) => workers.forEach((worker) => worker.leave())],
    ['were killed', () => {}],
  ])('is tried again if all workers %s and came back', (_, cancel) => {
    const { queue, workers } = afterFailure();
    cancel(workers);
    const { replies, runs } = workInTurns([queue.join('1', CHECKED), queue.join('2', CHECKED)], () => true);
    expect(replies[0]).toMatchObject({ passed: true, details: { flakyJobs: [{ job: 'b' }] } });
    expect(runs).not.toContain('a');
  });

  test('stands if only its own worker was replaced', () => {
    const { queue, workers } = afterFailure();
    const { replies } = workInTurns([queue.join('1', CHECKED), workers[1]], () => true);
    expect(failedJobsOf(replies[0])).toEqual(['b']);
  });

  test('stands if a late worker found the others alive, though they leave before the end', () => {
    const { queue, workers } = afterFailure();
    const late = queue.join('3', CHECKED);
    for (const worker of workers) worker.next();
    for (const worker of workers) worker.leave();
    expect(failedJobsOf(workInTurns([late], () => true).replies[0])).toEqual(['b']);
  });

  test('stands for workers that do not ask to resume', () => {
    const { queue } = afterFailure();
    expect(failedJobsOf(workInTurns([queue.join('1'), queue.join('2')], () => true).replies[0])).toEqual([
      'b',
    ]);
  });
});

test('a round that a replica of release 1.2 started does not count the failures of the one before', () => {
  const queue = queueOf({ a: 1 }, { machineCount: 1 });
  workInTurns([queue.join('1')], () => false);
  const { failedIn } = queue.statusOf('a');
  const rerun = queue.join('1');
  queue.state.putJobStatus({ ...queue.statusOf('a'), failedIn, failedBefore: false });
  expect(workInTurns([rerun], () => true).replies[0].passed).toBe(true);
  expect(queue.statusOf('a').flaky).toBe(true);
});

test('a job that wrote a report when it failed cannot pass its rerun without one', () => {
  const queue = queueOf({ a: 1 }, { machineCount: 1 });
  workInTurns([queue.join('1')], () => ({ passed: false, evidence: 'report' }));
  const { replies } = workInTurns([queue.join('1')], () => ({ passed: true, evidence: 'no_report' }));
  expect(replies[0].passed).toBe(false);
});

test('no job waits for the opinion of a broken machine that is finishing its lease', () => {
  const queue = queueOf({ a: 1, b: 1, c: 1, d: 1, e: 1 });
  const broken = queue.join('1', CHECKED);
  broken.next();
  broken.next(1, { a: false });
  broken.next(2, { b: false });
  const other = queue.join('2', CHECKED);
  workInTurns([other], (_, name) => name === 'a');
  expect(broken.next(3, { c: false })).toBe('dismissed');
  expect(failedJobsOf(workInTurns([other], () => false).replies[0])).toEqual(['b', 'c', 'd', 'e']);
});

test('a retry that is killed goes on to a third machine', () => {
  const queue = queueOf({ a: 1 }, { machineCount: 3, retries: 1 });
  const [first, second, third] = ['1', '2', '3'].map((machine) => queue.join(machine));
  first.next();
  first.next(1, { a: false });
  second.next();
  expect([second.next(2, {}, { lost: true }), third.next()]).toEqual(['wait', [3, 'a']]);
});

describe('with rerunAll, every job runs again', () => {
  const ALL = { ...CHECKED, rerunAll: true };
  const rerun = (queue) => workInTurns([queue.join('1', ALL), queue.join('2', ALL)], () => true);

  function expectWholeRerun({ replies, runs }) {
    expect(replies).toMatchObject([{ passed: true }, { passed: true }]);
    expect(runs.sort()).toEqual(Object.keys(EQUAL));
  }

  test('after a red round', () => {
    const queue = queueOf(EQUAL);
    workInTurns([queue.join('1', ALL), queue.join('2', ALL)], (_, name) => name !== 'c');
    expectWholeRerun(rerun(queue));
  });

  test('after a build that was cancelled halfway', () => {
    const queue = queueOf(EQUAL);
    const workers = [queue.join('1', ALL), queue.join('2', ALL)];
    workers[0].next();
    workers[0].next(1, { a: true });
    workers[0].next(2, { b: true });
    for (const worker of workers) worker.leave();
    expectWholeRerun(rerun(queue));
  });

  test('after a green round whose verdict the machine never received', () => {
    const queue = queueOf(EQUAL);
    const [, second] = [queue.join('1', ALL), queue.join('2', ALL)];
    expect(workInTurns([second], () => true).replies).toMatchObject([{ passed: true }]);
    expectWholeRerun(rerun(queue));
  });
});
