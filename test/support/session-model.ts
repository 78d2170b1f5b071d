// A plain model of a session with pins, actual sizes and machines that go out, and random histories to play on it.
//
// The model keeps only a list of jobs, and sums it afresh for every question. Sizes are whole numbers of tenths, which
// the product gets as decimals such as 0.3. All numbers are so small that doubles hold them exactly.
import fc from 'fast-check';
import { modelFor } from '../../src/scheduling/model.js';
import { POLICIES } from '../../src/scheduling/policies/index.js';
import { anyObjective, bestOfAll, paperAlpha } from './oracle.js';

export const anySessionSetup = fc
  .tuple(anyObjective, fc.constantFrom('alpha', 'guarded', 'greedy', 'fast-only', 'reserve'))
  .filter(([objective, policy]) => policy !== 'fast-only' || objective === 'min-max')
  .chain(([objective, policy]) => {
    const maxLength = ['alpha', 'guarded'].includes(policy) ? 2 : 4;
    const speeds = fc.array(fc.noBias(fc.integer({ min: 1, max: 6 })), { minLength: 2, maxLength });
    return speeds.map((each) => ({ objective, policy, speeds: each }));
  });

/** Requests for a session on `machineCount` machines. Some are wrong, or come at the wrong time. */
export function anyHistory(machineCount, maxLength) {
  const tenths = fc.noBias(fc.integer({ min: 0, max: 12 }));
  const machine = fc.noBias(fc.nat(machineCount - 1));
  const rarely = (value, otherwise) =>
    fc.noBias(fc.oneof({ arbitrary: fc.constant(otherwise), weight: 7 }, { arbitrary: value, weight: 1 }));
  const jobs = fc.array(fc.record({ size: tenths, pin: rarely(machine, undefined) }), {
    minLength: 1,
    maxLength: 2,
  });
  const sizes = fc.uniqueArray(fc.tuple(fc.integer({ min: 1, max: 4 }), tenths), {
    minLength: 1,
    maxLength: 2,
    selector: ([seq]) => seq,
  });
  const request = fc.oneof(
    { arbitrary: fc.record({ jobs, last: rarely(fc.constant(true), false) }), weight: 3 },
    { arbitrary: fc.record({ sizes }), weight: 2 },
    { arbitrary: fc.record({ machine, available: fc.boolean() }), weight: 1 },
  );
  return fc.array(request, { minLength: 1, maxLength, size: 'max' });
}

/** Whether x > y, where they are either equal or far apart, but one has an irrational or a rounded factor. */
const exceeds = (x, y) => x > y + 1e-9;

export class SessionModel {
  jobs = [];
  out = new Set<number>();
  adjusted = false;
  closed = false;

  constructor(readonly setup) {}

  /** Applies a request, and returns the code of its refusal, or null. */
  apply({ jobs, last, sizes, machine, available }) {
    if (sizes) {
      if (sizes.some(([seq]) => seq > this.jobs.length)) return 'job_not_found';
      for (const [seq, size] of sizes) {
        this.jobs[seq - 1].actualSize = size;
        this.adjusted ||= size !== this.jobs[seq - 1].size;
      }
      return null;
    }
    if (this.closed) return 'session_closed';
    if (!jobs) {
      this.out[available ? 'delete' : 'add'](machine);
      return null;
    }
    if (this.out.size === this.setup.speeds.length && jobs.some(({ pin }) => pin === undefined))
      return 'no_machine';
    for (const [i, { size, pin }] of jobs.entries()) {
      const chosen = pin ?? this.#choose(size, last && i === jobs.length - 1);
      const start = this.workOn(chosen);
      this.jobs.push({ size, actualSize: null, machine: chosen, pinned: pin !== undefined, start });
      this.adjusted ||= pin !== undefined || this.out.size > 0;
    }
    this.closed = last;
    return null;
  }

  workOn(machine) {
    const own = this.jobs.filter((job) => job.machine === machine);
    return own.reduce((total, { size, actualSize }) => total + (actualSize ?? size), 0);
  }

  /** The time that a machine needs for some tenths of work. */
  timeOn(machine, tenths) {
    return tenths / (10 * this.setup.speeds[machine]);
  }

  /** The best value of all schedules of the actual sizes. */
  optimum() {
    const { objective, speeds } = this.setup;
    const sizes = this.jobs.map(({ size, actualSize }) => BigInt(actualSize ?? size));
    const [work, speed] = bestOfAll(objective, speeds.map(BigInt), sizes);
    return Number(work) / (10 * Number(speed));
  }

  #choose(size, last) {
    const { objective, policy, speeds } = this.setup;
    const machines = [...speeds.keys()].filter((i) => !this.out.has(i));
    const [fastest, ...others] = machines.toSorted((a, b) => speeds[b] - speeds[a] || b - a);
    if (others.length === 0 || policy === 'fast-only') return fastest;

    const endOn = (machine, added) => this.timeOn(machine, this.workOn(machine) + added);
    const s = speeds[fastest] / speeds[others[0]];
    const alpha = objective === 'min-max' && s >= 2 ? null : paperAlpha(objective, s);
    if (policy === 'alpha')
      return alpha && !last && exceeds(endOn(fastest, size), alpha * endOn(others[0], size))
        ? others[0]
        : fastest;
    if (policy === 'guarded' && last && size === 0) return fastest;

    const added = objective === 'min-max' ? size : 0;
    const greedy = (candidates) => candidates.reduce((a, b) => (endOn(b, added) < endOn(a, added) ? b : a));
    // The share of `reserve` has tests of its own. Here it matters only that it is that of the available machines.
    const available = modelFor(
      objective,
      machines.map((i) => BigInt(speeds[i])),
    );
    const share = { guarded: alpha && s * alpha, reserve: POLICIES.reserve.profile(available).share }[policy];
    const total = machines.reduce((sum, machine) => sum + this.workOn(machine), size);
    const isCapped = share && !last && exceeds(this.workOn(fastest) + size, share * total);
    return greedy(isCapped ? others : [fastest, ...others]);
  }
}
