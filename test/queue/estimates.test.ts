// A small worked example for each step of estimating, on leases that are written out by hand. timing.test.ts has whole
// simulated builds.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analyseRound } from '../../src/queue/round-analysis.js';
import { estimate } from '../../src/queue/timing/estimates.js';
import { learnMachines, recallMachines } from '../../src/queue/timing/machine-memory.js';
import { measureRound, reportedLeases } from '../../src/queue/timing/measure.js';
import { learn, recall, timingsOf } from '../../src/queue/timing/memory.js';
import { speedsFrom } from '../../src/queue/timing/speeds.js';

const times = (count, value) => Array(count).fill(value);

/**
 * A finished round. Each machine is a list of leases, and a lease is [its seconds, its jobs' estimates] or [its seconds,
 * its jobs' estimates, their own times]. The jobs are numbered in this order.
 */
function roundOf(fleet, { startupSeconds = 0, memory = null } = {}) {
  const jobs = [];
  const leases = fleet.flatMap((own, machine) =>
    own.map(([seconds, sizes, ownTimes = sizes.map(() => null)]) => ({
      machine,
      jobs: sizes.map((size) => jobs.push({ name: `${jobs.length}`, size }) - 1),
      state: 'reported',
      startedAt: 0,
      endedAt: seconds,
      report: { seconds, passed: sizes.map(() => true), times: ownTimes },
    })),
  );
  const machines = fleet.map((_, machine) => ({ name: `${machine}`, speed: 1 }));
  return { ...recall(memory, { jobs, machines, startupSeconds }), machines, leases };
}

function estimatesFor(fleet, settings) {
  const record = roundOf(fleet, settings);
  return estimate(record, reportedLeases(record), 'likeliest');
}

/** A lease with no startup, whose jobs took these seconds and were all estimated at `size`. */
const timed = (ownTimes, size = 1) => [
  ownTimes.reduce((a, b) => a + b),
  times(ownTimes.length, size),
  ownTimes,
];

/** The speed of machine 0 beside that of two machines whose jobs all took their estimates. */
function speedBesideOthers(leases, settings) {
  const other = times(4, timed([1, 1]));
  const { speeds } = estimatesFor([leases, other, other], settings);
  return speeds[0].speed / speeds[1].speed;
}

describe('the startup', () => {
  test("is the intercept that the machines' lines share, although their slopes differ", () => {
    const line = (slope) => [1, 1, 1, 40].map((count) => [5 + slope * count, times(count, 1)]);
    expect(estimatesFor([line(0.25), line(0.5), line(2)], { startupSeconds: 3 }).startup).toBeCloseTo(5, 0);
  });

  test("is at once what the jobs' own times leave of a lease", () => {
    expect(estimatesFor([[[101, [1], [100]]]]).startup).toBe(1);
  });

  test("does not include time that grows with the jobs' own, such as loading each file", () => {
    const leases = [1, 4, 16].map((count) => [1 + 5 * count, times(count, 1), times(count, 1)]);
    const { sizes } = measureRound(roundOf([leases]));
    expect(sizes.get(20)).toBeGreaterThan(4.5);
  });

  test('stays at its guess where wrong sizes would fit it below 0', () => {
    const leases = [
      [2, [1]],
      [30, times(4, 1)],
    ];
    expect(estimatesFor([leases, leases], { startupSeconds: 1 }).startup).toBe(1);
  });

  test('fits into the shortest lease, whatever was declared', () => {
    expect(estimatesFor([[[0.5, [1]]]], { startupSeconds: 60 }).startup).toBe(0.5);
  });
});

describe('a speed', () => {
  /** The estimate for machine 0 of three that are expected within 20%. The other two were measured exactly. */
  function estimateFrom(value, count, others = times(2, { value: 0, variance: 0, count: Infinity })) {
    const rates = [{ value, variance: 0.04, count }, ...others];
    const [{ speed, logStdDev }] = speedsFrom(times(3, { speed: 1, logStdDev: 0.2 }), rates);
    return { logSpeed: Math.log(speed), variance: logStdDev ** 2 };
  }

  test('is halfway to its measurement if that is as uncertain as the expectation', () => {
    expect(estimateFrom(0.1, Infinity)).toEqual({
      logSpeed: expect.closeTo(0.05, 6),
      variance: expect.closeTo(0.02, 6),
    });
  });

  test('is believed nearly in full if it is far lower than chance allows', () => {
    expect(estimateFrom(-2, 10).logSpeed).toBeLessThan(-1.8);
  });

  test('is hardly raised by one job that took a tenth of its estimate, and is lowered by half as much as the reverse', () => {
    expect(estimateFrom(Math.log(10), 1).logSpeed).toBeLessThan(0.05);
    expect(estimateFrom(-Math.log(10), 1).logSpeed).toBeCloseTo(-Math.log(10) / 2, 0);
  });

  test('stays uncertain while there is no other machine to compare it with', () => {
    expect(estimateFrom(0, 10, [null, null]).variance).toBeGreaterThan(0.04);
  });

  test('rests less on a lease whose jobs disagree about it', () => {
    const varianceWith = (ownTimes) => estimatesFor([[timed(ownTimes)]]).rates[0].variance;
    expect(varianceWith([1, 10])).toBeGreaterThan(5 * varianceWith([1, 1]));
  });

  test('is not lowered by one job of a lease that has grown', () => {
    expect(speedBesideOthers([timed([1, 1, 1, 1, 26])])).toBeCloseTo(1);
  });

  test('is hardly lowered by one lease that met an outage', () => {
    expect(speedBesideOthers([...times(3, timed([1, 1])), timed([50, 50])])).toBeGreaterThan(0.75);
  });

  test('is doubted less if someone has declared unequal ones', () => {
    const surpriseWith = (speed) =>
      recallMachines(
        [],
        [
          { name: 'a', speed: 1 },
          { name: 'b', speed },
        ],
      )[0].surprise;
    expect(surpriseWith(2)).toBeLessThan(surpriseWith(1) / 2);
  });

  test('rests less on one job than on several that agree', () => {
    expect(speedBesideOthers([timed([1.5])])).toBeGreaterThan(
      speedBesideOthers([timed(times(6, 1.5))]) + 0.02,
    );
    expect(speedBesideOthers([timed(times(6, 1.5))])).toBeCloseTo(1 / 1.5, 1);
  });

  test('rests little on jobs that are tiny or new', () => {
    const varianceWith = (size) =>
      estimatesFor([[timed(times(4, 1), size)], [timed(times(20, 1))]]).rates[0].variance;
    expect(varianceWith(0.001)).toBeGreaterThan(5 * varianceWith(1));
    expect(estimatesFor([[timed([9], null)], [timed([1, 1])]]).rates[0]).toBeNull();
  });

  test('is surer in a list whose jobs keep to their estimates', () => {
    const varianceWith = (seconds) => estimatesFor([seconds.map((time) => timed([time]))]).rates[0].variance;
    // With the expected noise of 24%, nine jobs would leave a variance of 0.24² / 9 = 0.0064.
    expect(varianceWith(times(9, 1))).toBeLessThan(0.001);
    expect(varianceWith([0.5, 2, 0.5, 2, 1, 0.5, 2, 0.5, 2])).toBeGreaterThan(0.02);
  });
});

test('a job that failed by hanging does not make the others seem long', () => {
  const record = roundOf([[timed([1, 599])]]);
  record.leases[0].report.passed[1] = false;
  expect(estimate(record, reportedLeases(record), 'likeliest').secondsPerSize.value).toBeCloseTo(1);
});

test('whatever durations and times workers claim, every measured figure is finite', () => {
  const seconds = fc.constantFrom(0, 5e-324, 1e-200, 1e-155, 1e-9, 0.5, 3, 1e6);
  const job = fc.tuple(fc.constantFrom(null, 0, 1, 1e18), fc.option(fc.oneof(seconds, fc.constant(1e300))));
  const lease = fc
    .tuple(seconds, fc.array(job, { minLength: 1, maxLength: 3 }))
    .map(([duration, jobs]) => [duration, jobs.map(([size]) => size), jobs.map(([, time]) => time)]);
  const fleets = fc.array(fc.array(lease, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fleets, fc.constantFrom(0, 1), (fleet, startupSeconds) => {
      const { speeds, leaseCost, sizes } = measureRound(roundOf(fleet, { startupSeconds }));
      const likeliest = estimatesFor(fleet, { startupSeconds });
      const figures = [
        ...speeds,
        leaseCost,
        ...sizes.values(),
        likeliest.startup,
        ...likeliest.speeds.flatMap(Object.values),
      ];
      expect(figures.filter((figure) => !Number.isFinite(figure))).toEqual([]);
    }),
    { numRuns: 2000 },
  );
});

describe('a time in a report that is far longer than its own lease', () => {
  const fleet = (absurd) => [
    [
      [2.3, [2], [2]],
      [1.3, times(4, 0.25), times(4, 0.25)],
    ],
    [
      [2.8, [2, 0.25, 0.25], [2, absurd, 0.25]],
      [0.8, [0.25, 0.25], [0.25, 0.25]],
    ],
  ];

  test.each([40_000, 30, 1e300])('changes no speed and no remembered time: %d s', (absurd) => {
    const record = roundOf(fleet(absurd), { startupSeconds: 0.3 });
    expect(measureRound(record).speeds).toEqual(times(2, expect.closeTo(1, 1)));
    expect(timingsOf(learn(null, record, new Date(0))).map(([, seconds]) => seconds)).toEqual(
      record.jobs.map(({ size }) => expect.closeTo(size, 1)),
    );
  });
});

describe("a round's optimum", () => {
  const optimumOf = (leases, settings) => analyseRound(roundOf([leases], settings), [0]).optimum.value;

  test.each([1, 2, 6, 10, 19, 20])(
    'is the 10 s of work, whatever a suite remembers, in leases of %i jobs',
    (length) => {
      const jobs = Array.from({ length: 20 }, (_, job) => [`${job}`, 0.15 + 0.1 * (job % 4), 0]);
      const memory = { jobs, machines: [], leaseCost: 0.35, scatter: 0.2 };
      const leases = [];
      for (let left = 20; left > 0; left -= length)
        leases.push([0.01 + 0.5 * Math.min(left, length), times(Math.min(left, length), null)]);
      expect(optimumOf(leases, { memory })).toBeGreaterThan(9.95);
      expect(optimumOf(leases, { memory })).toBeLessThanOrEqual(10 + 0.01 * leases.length);
    },
  );

  test("on one machine lies between the sum of the jobs' own times and that of the leases", () => {
    const tenths = fc.integer({ min: 1, max: 100 }).map((count) => count / 10);
    const lease = fc.tuple(tenths, fc.array(fc.tuple(tenths, tenths), { minLength: 1, maxLength: 5 }));
    const sum = (values) => values.reduce((a, b) => a + b);
    fc.assert(
      fc.property(fc.array(lease, { minLength: 1, maxLength: 6 }), tenths, (given, startupSeconds) => {
        const leases = given.map(([startup, jobs]) => {
          const ownTimes = jobs.map(([, time]) => time);
          return [startup + sum(ownTimes), jobs.map(([size]) => size), ownTimes];
        });
        const optimum = optimumOf(leases, { startupSeconds });
        // Sizes are rounded down to three digits for the solver.
        expect(optimum).toBeGreaterThan(0.998 * sum(leases.flatMap(([, , ownTimes]) => ownTimes)));
        expect(optimum).toBeLessThanOrEqual(sum(leases.map(([seconds]) => seconds)) + 1e-9);
      }),
    );
  });
});

describe('a suite', () => {
  const machines = ['a', 'b'].map((name) => ({ name, speed: 1 }));
  const expectationAfter = (speeds) =>
    recallMachines(
      speeds.reduce((known, speed) => learnMachines(known, machines, [speed, 1]), []),
      machines,
    )[0];

  test('expects a steady speed again, and is surer of it than of a declared one', () => {
    const { speed, surprise } = expectationAfter(times(6, 0.5));
    expect(speed).toBeCloseTo(0.5, 1);
    expect(surprise).toBeLessThan(expectationAfter([]).surprise / 2);
  });

  test('uses a speed only once it has been seen twice', () => {
    expect([[0.25], [0.25, 0.25]].map((speeds) => expectationAfter(speeds).speed)).toEqual([
      1,
      expect.closeTo(0.25),
    ]);
  });

  test('is no surer of a speed that keeps changing than of a declared one', () => {
    const { speed, surprise } = expectationAfter([1, 0.25, 1, 0.25]);
    expect(speed).toBeGreaterThan(0.75);
    expect(surprise).toBeGreaterThanOrEqual(expectationAfter([]).surprise);
  });

  test('prefers given sizes, if the errors of its speeds explain how far its own times are from them', () => {
    const jobs = [8, 12].map((seconds, job) => [`${job}`, seconds, 0]);
    function sizesWith(miss, given) {
      const known = [{ name: '0', declared: 1, offset: 0, miss, builds: 2 }];
      const memory = { jobs, machines: known, leaseCost: null, scatter: 0.2 };
      return roundOf([[[1, given]]], { memory }).jobs.map(({ size }) => size);
    }
    // The times are 20% from two equal sizes. The speeds were off by 40%, or by 10%.
    expect(sizesWith(0.4 ** 2, [1, 1])).toEqual([10, 10]);
    expect(sizesWith(0.1 ** 2, [1, 1])).toEqual([8, 12]);
    expect(sizesWith(0.4 ** 2, [9, 1])).toEqual([8, 12]);
  });

  test('knows how long a size takes before any lease has ended', () => {
    const record = roundOf([[[1, [null, null]]]], {
      memory: learn(null, roundOf([[timed([2, 6])]]), new Date(0)),
    });
    expect(estimate(record, [[]], 'likeliest').secondsPerSize.value).toBe(4);
  });

  test('keeps to the declared startup until a round has confirmed another', () => {
    const memory = learn(
      null,
      roundOf(
        [
          [
            [6, [null]],
            [6, [null]],
          ],
        ],
        { startupSeconds: 5 },
      ),
      new Date(0),
    );
    expect(roundOf([[]], { memory, startupSeconds: 5 }).prior.leaseCost).toBe(5);
  });

  test('follows a job that has grown, although only one of its machines ever works', () => {
    let memory = learn(null, roundOf([[timed([1])], []]), new Date(0));
    for (let i = 0; i < 50; i++) memory = learn(memory, roundOf([[timed([2])], []], { memory }), new Date(0));
    expect(timingsOf(memory)[0][1]).toBeGreaterThan(1.9);
  });

  test('uses a memory as release 1.2 stored it', () => {
    const memory = {
      jobs: [
        ['0', 8, 20_000],
        ['1', 2, 20_000],
      ],
      machines: [0, -1].map((offset, i) => ({ name: `${i}`, declared: 1, offset, miss: 0.001, builds: 9 })),
      leaseCost: 0.5,
      scatter: 0.1,
    };
    const { jobs, prior } = roundOf([[[1, [null]]], [[1, [null]]]], { memory });
    expect(jobs.map(({ size }) => size)).toEqual([8, 2]);
    expect(prior).toMatchObject({
      leaseCost: 0.5,
      scatter: 0.1,
      machines: [{ speed: 1 }, { speed: expect.closeTo(Math.exp(-1), 2) }],
    });
  });
});
