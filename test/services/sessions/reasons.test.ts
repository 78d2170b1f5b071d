import { expect, test } from 'vitest';
import { randomSizes } from '../../support/instances.js';
import { expectProblem, useService } from '../../support/service.js';

const { api } = await useService();

/** Posts the sizes as a whole stream, and reads each job back. */
async function explained(setup, sizes) {
  const session = await api.open(setup);
  await api.post(`${session}/jobs/batch?last=true&wait=60`).send({ jobs: sizes }).expect(201);
  return Promise.all(sizes.map((_, i) => api.read(`${session}/jobs/${i + 1}`)));
}

test('one job is the job of the list, with a reason on two machines only', async () => {
  for (const [speeds, reason] of [
    [[2, 1], expect.any(String)],
    [[2, 1, 1], null],
  ]) {
    const session = await api.open({ speeds });
    await api.stream(session, [3, 1, 4]);
    for (const job of await api.jobsOf(session))
      expect(await api.read(`${session}/jobs/${job.seq}`)).toEqual({ ...job, reason });
  }
});

test('a job that the session does not have is a 404 that says which it has', async () => {
  const session = await api.open();
  expectProblem(await api.get(`${session}/jobs/1`), 404, 'job_not_found', 'no jobs yet');
  await api.stream(session, [1, 2]);
  for (const seq of [0, 3, 2 ** 40])
    expectProblem(await api.get(`${session}/jobs/${seq}`), 404, 'job_not_found', '1 to 2');
  const statusOf = async (seq) => (await fetch(`${api.get(session).url}/jobs/${seq}`)).status;
  expect(await Promise.all(['first', '1.5', '-1', 'batch'].map(statusOf))).toEqual([404, 404, 404, 405]);
});

test("A_α's reasons give the step and its numbers, on the user's clock and with the user's names", async () => {
  const machines = [
    { name: 'gpu', speed: 4 },
    { name: 'cpu', speed: 2 },
  ];
  const [first, second, last] = await explained({ machines, alpha: 0.3 }, [8, 2, 8]);
  expect(first.reason).toMatch(/^Step 2 .* the slow machine, "cpu"\.$/);
  expect(first.reason).toContain('M₂ + p = 0 + 2 = 2 > α(M₁ + sp) = 0.3 × (0 + 4) = 1.2.');
  expect(second.reason).toContain('M₂ + p = 0 + 0.5 = 0.5 ≤ α(M₁ + sp) = 0.3 × (4 + 1) = 1.5.');
  expect(last.reason).toMatch(/^Step 1 .* the fast machine, "gpu"\.$/);
});

test("reserve's reason shows greedy's wish, and the cap that overruled it", async () => {
  // At s = 2 the ratio is 1.4, so θ = 0.8.
  const [, second, last] = await explained({ speedRatio: 2, policy: 'reserve' }, [1, 9, 20]);
  expect(second.reason).toContain('M₂ + p = 0 + 9 = 9 ≤ M₁ + sp = 2 + 18 = 20.');
  expect(second.reason).toContain(
    'W₂ + size = 0 + 9 = 9 > θ(W + size) = 0.8 × (1 + 9) = 8. So the job went to the slow',
  );
  expect(last.reason).toContain('does not apply to the last job');
});

test.each([
  [{ speedRatio: 2 }, 'section 4.2'],
  [{ speedRatio: 2, policy: 'fast-only' }, 'every job goes to the fast machine'],
  [{ speedRatio: 1.5, policy: 'guarded' }, 'A last job of size 0'],
])('under %j a rule with no comparison is named', async (setup, rule) => {
  expect((await explained(setup, [0]))[0].reason).toContain(rule);
});

test.each(
  ['min-max', 'max-min'].flatMap((objective) =>
    ['alpha', 'guarded', 'greedy', 'reserve'].map((policy) => [objective, policy]),
  ),
)(
  'for %s under %s, each comparison is true as written, and leads to the machine',
  async (objective, policy) => {
    for (const speeds of [
      [1, 1],
      [3, 2],
      [2, 3],
    ]) {
      const fast = speeds[0] > speeds[1] ? '1' : '2';
      const sizes = randomSizes(30, 6n, 'reasons').map(Number);
      for (const { reason, machine, last } of await explained({ objective, policy, speeds }, sizes)) {
        const tests = [...reason.matchAll(/Here [^>≤]*= ([\d.]+) ([>≤]) .*?= ([\d.]+)\. /g)];
        expect(tests.length > 0, reason).toBe(!(last && policy === 'alpha'));
        for (const [, left, sign, right] of tests)
          expect(sign, reason).toBe(Number(left) > Number(right) ? '>' : '≤');
        expect(
          tests.every(([, , sign]) => sign === '≤'),
          reason,
        ).toBe(machine === fast);
      }
    }
  },
);

// For max-min at s = 2, α is 1/4, so after a job of 4 the threshold is a size of exactly 4.
test.each([
  ['4', /= 4 ≤ .* = 4\. /],
  ['4.00000002', /= 4\.00000002 > .* = 4\.00000001\. /],
  ['4.000000000000000000000001', /= 4 > .* = 4, by less than these digits show\. /],
])('a comparison gets the digits that it needs at a size of %s', async (size, expected) => {
  const [, second] = await explained({ objective: 'max-min', speedRatio: 2 }, [4, size, 9]);
  expect(second.reason).toMatch(expected);
});

const FLEET = [
  { name: 'big', speed: 2 },
  { name: 'a', speed: 1 },
  { name: 'b', speed: 1 },
];
const reasonOf = async (session, seq) => (await api.read(`${session}/jobs/${seq}?explain=true`)).reason;

test("on more machines, a reason gives greedy's two best machines, and reserve's cap", async () => {
  const greedy = await api.open({ machines: FLEET });
  await api.stream(greedy, [6, 2, 5]);
  expect(await reasonOf(greedy, 3)).toMatch(
    /finish at 5 on "a", and the next best was 5\.5 on "big"\. So .* "a"\.$/,
  );

  // The guarantee on these machines is 1.6, so θ = 0.6 × 2/2.
  const reserve = await api.open({ machines: FLEET, policy: 'reserve' });
  await api.stream(reserve, [6, 2, 8]);
  expect(await reasonOf(reserve, 1)).toMatch(
    /finish at 3 on "big".* F \+ size = 0 \+ 6 = 6 > θ\(W \+ size\) = 0\.6 × \(0 \+ 6\) = 3\.6\. Among the other .* 6 on "b", .* "b"\.$/,
  );
  expect(await reasonOf(reserve, 2)).toMatch(/= 2 ≤ .* = 4\.8\. So the job went to "big"\.$/);
  expect(await reasonOf(reserve, 3)).toContain('does not apply to the last job');
});

test.each([
  ['min-max', 'greedy'],
  ['min-max', 'reserve'],
  ['max-min', 'greedy'],
])(
  'for %s under %s on more machines, the best time in a reason is that of the job',
  async (objective, policy) => {
    const session = await api.open({ objective, policy, speeds: [1, 2, 1, 1] });
    await api.stream(session, randomSizes(25, 6n, 'many reasons').map(Number));
    for (const { seq, machine, start, finish } of await api.jobsOf(session)) {
      const reason = await reasonOf(session, seq);
      const [, best, name, next] = [
        ...reason.matchAll(/([\d.]+) on "(\d)", and the next best was ([\d.]+)/g),
      ].at(-1);
      expect([Number(best), name], reason).toEqual([objective === 'min-max' ? finish : start, machine]);
      expect(Number(next), reason).toBeGreaterThanOrEqual(Number(best));
    }
  },
);

test('on more machines, a reason has the loads of its moment, whatever is corrected afterwards', async () => {
  const session = await api.open({ machines: FLEET });
  const post = (job) => api.post(`${session}/jobs`).send(job).expect(201);
  await post({ size: 4, machine: 'a' });
  await post({ size: 2 });
  await api.correct(`${session}/machines/big`, { available: false });
  await post({ size: 1.5 });
  await api.correct(`${session}/jobs/3`, { actualSize: 3 });
  await post({ size: 1 });
  await api.correct(`${session}/machines/b`, { available: false });
  await post({ size: 1 });

  expect(await reasonOf(session, 1)).toContain('pinned');
  expect(await reasonOf(session, 2)).toContain('finish at 1 on "big", and the next best was 2 on "b"');
  expect(await reasonOf(session, 4)).toMatch(/would have picked "big"\. .* finish at 4 on "b"\./);
  expect(await reasonOf(session, 5)).toContain('No other machine was available');
});

test('on more machines, reasons follow corrections that come between posts and batches', async () => {
  const speeds = [2, 1, 4, 1];
  const session = await api.open({ speeds });
  const sizes = randomSizes(60, 6n, 'corrected reasons').map(Number);
  const work = [0, 0, 0, 0];
  const jobs = [];
  for (let step = 0; step < 12; step++) {
    // The first corrections repeat the posted size, and so leave the session unadjusted.
    const earlier = jobs[(step * 7) % Math.max(1, jobs.length)];
    if (earlier && step % 4 !== 0) {
      const actualSize = step < 3 ? earlier.size : sizes.pop();
      await api.correct(`${session}/jobs/${earlier.seq}`, { actualSize });
      work[earlier.machine] += actualSize - earlier.size;
      earlier.size = actualSize;
    }
    const batch = sizes.splice(0, 1 + (step % 3) * 2);
    await api.post(`${session}/jobs/batch`).send({ jobs: batch }).expect(201);
    for (const size of batch) {
      const finishes = work.map((each, machine) => (each + size) / speeds[machine]).sort((a, b) => a - b);
      const job = await api.read(`${session}/jobs/${jobs.length + 1}`);
      expect(job).toMatchObject({ loads: null, reason: null });
      jobs.push({ seq: job.seq, machine: job.machine - 1, size, bestTwo: finishes.slice(0, 2) });
      work[job.machine - 1] += size;
    }
  }
  for (const { seq, bestTwo } of jobs) {
    const [, ...times] = /at ([\d.]+) on "\d", and the next best was ([\d.]+)/.exec(
      await reasonOf(session, seq),
    );
    expect(times.map(Number), `job ${seq}`).toEqual(bestTwo);
  }
});

test('on more machines, a reason says when the best machine was out', async () => {
  const session = await api.open({ machines: FLEET });
  await api.correct(`${session}/machines/big`, { available: false });
  await api.post(`${session}/jobs`).send({ size: 2 }).expect(201);
  await api.correct(`${session}/machines/big`, { available: true });
  expect(await reasonOf(session, 1)).toContain(
    'A machine was out at the time, or the policy would have picked "big"',
  );
});
